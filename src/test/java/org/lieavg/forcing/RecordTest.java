package org.lieavg.forcing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Forcings.assertRefused;
import static org.lieavg.support.Forcings.csv;
import static org.lieavg.support.Forcings.laid;
import static org.lieavg.support.Texts.assertHas;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.internal.cli.Run;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.io.ForcingFile;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Measurements that do not repeat. All data here are synthetic. */
class RecordTest {
  private static final LocalDate START = LocalDate.of(1991, 1, 1);
  private static final Model.Builder SUM =
      Model.named("sum").equation("x", "f").initial("x", 0).unit("t", "days");

  @TempDir Path folder;

  @Test
  void thirtyYearsOfDaysAreUsedAsTheyCameAndNoRunPassesTheirEnd() throws IOException {
    double[] rain = new Random(27).doubles(10958, 0, 20).toArray();
    Path file = csv(folder, "date,rain", rain.length, i -> START.plusDays(i) + "," + rain[i]);
    Forcing steps = ForcingFile.read(file).interpolation(Interpolation.STEP).asRecord();
    double total = IntStream.range(0, rain.length).mapToDouble(i -> rain[i]).sum();
    Model model = SUM.forcing("f", steps).build();
    assertEquals(total, Direct.of(model).until(10958).every(1e5).solve().last()[0], 1e-6);
    assertRefused("runs from t = 0 to 10958", () -> Direct.of(model).until(10959).solve());
    assertRefused("is needed at", () -> Direct.of(model).start(-1).until(9).solve());
    assertRefused("is needed at", () -> model.rates(11000, 0));
    assertRefused("cannot hold a record", () -> OdeFile.write(model, folder.resolve("m.ode")));
    Curve years = laid(steps, 1, "years").curve();
    assertEquals(30, years.span(), 1e-9);
    assertEquals(rain[3653], years.value(10 + 1e-6));

    Path ode = Files.writeString(folder.resolve("m.ode"), "par f=0\nx'=f\n# lieavg: period 365");
    Run run =
        Run.of(
            "solve",
            "" + ode,
            "--direct",
            "--record",
            "f=" + file,
            "--to",
            "2",
            "--every",
            "2",
            "--origin",
            "1991-01-03");
    assertEquals(0, run.status(), run.err());
    double x = Double.parseDouble(run.out().lines().toList().get(2).split(",")[1]);
    assertEquals(rain[2] / 2 + rain[3] + rain[4] / 2, x, 1e-9);
  }

  @Test
  void anAccuracyIsKeptBesideADailyCycle() throws IOException {
    Random random = new Random(3);
    LocalDateTime start = START.atStartOfDay();
    Path file =
        csv(
            folder,
            "time,v",
            24 * 200 + 1,
            i -> start.plusHours(i) + "," + (random.nextDouble() + (i / 24 == 150 ? 4 : 0)));
    Model model =
        SUM.equation("x", "f*(1 + cos(2*pi*t)) - 0.05*x")
            .forcing("f", ForcingFile.read(file).asRecord())
            .build();
    var direct = Direct.of(model).until(200).every(1).solve();
    var found = Pullback.of(model).accuracy(1e-4).until(200).every(1).solve();
    assertEquals(0, found.distanceFrom(direct).max("x"), 1e-4 * direct.max("x"));
  }

  @Test
  void aDelayedCallNeedsTheRecordEarlier() throws IOException {
    Forcing ramp = ForcingFile.read(csv(folder, "date,v", 9, i -> START.plusDays(i) + "," + i));
    Model.Builder lagged = SUM.equation("x", "f(t - 2)");
    assertRefused(
        "is needed at",
        () -> Direct.of(lagged.forcing("f", ramp.asRecord()).build()).until(5).solve());
    Model model = lagged.forcing("f", ramp.asRecord("1991-01-03")).build();
    assertEquals(32, Direct.of(model).until(8).every(8).solve().last()[0], 1e-9);
    Model ofState = SUM.equation("x", "f(x)").forcing("f", ramp.asRecord()).build();
    assertRefused("depends on the states", () -> Direct.of(ofState).until(1).solve());
  }

  @Test
  void recordsAndCyclesShareOneCalendar() throws IOException {
    Forcing light = ForcingFile.read(csv(folder, "time,v", 24, i -> i + ":00," + i));
    Forcing months =
        ForcingFile.read(csv(folder, "month,v", 12, i -> (i + 1) + "," + (i + 1)))
            .interpolation(Interpolation.STEP);
    LocalDateTime morning = LocalDateTime.of(2020, 7, 10, 7, 0);
    Forcing wind = ForcingFile.read(csv(folder, "time,v", 48, i -> morning.plusHours(i) + ",0"));
    Model.Builder all =
        SUM.equation("x", "f + L + 100*M")
            .forcing("f", wind.asRecord())
            .forcing("L", light)
            .forcing("M", months);
    assertEquals(700 + 13, all.build().rates(0.25, 0)[0], 1e-6);
    assertRefused("different dates", () -> all.forcing("L", wind.asRecord("2020-07-11")).build());
  }

  @Test
  void monthsAndNumbersKeepTheirPlaces() throws IOException {
    Forcing months =
        ForcingFile.read(
            csv(
                folder,
                "date,v",
                24,
                i -> START.plusMonths(i).toString().substring(0, 7) + "," + i));
    Curve lines = laid(months.asRecord(), Double.NaN, "days").curve();
    assertEquals(731, lines.span(), 1e-9);
    assertEquals(13, lines.value(365 + 31 + 14.5), 1e-9);
    assertEquals(13, laid(months.asRecord(), 12, "").curve().value(13.5), 1e-9);
    assertRefused("# lieavg: unit t days", () -> laid(months.asRecord(), Double.NaN, ""));
    assertRefused("no span or period", () -> months.span(12).asRecord());
    assertRefused("no plain numbers", () -> months.asRecord("3"));
    assertRefused("no origin of time", () -> months.asRecord("01/02/1991"));
    Forcing serial = ForcingFile.read(csv(folder, "time,v", 9, i -> (45000 + i) + ",1")).asRecord();
    assertRefused("--time-format serial", () -> laid(serial, 24, "hours"));
    Forcing hours =
        ForcingFile.read(csv(folder, "time (h),v", 50, i -> (5 + i) + "," + Math.sin(i / 9.0)));
    Curve spline = laid(hours.interpolation(Interpolation.SPLINE).asRecord("0"), 1, "days").curve();
    assertEquals(Math.sin(19.5 / 9), spline.value(24.5 / 24), 1e-6);
  }

  @Test
  void gapsAndLongBreaksAreRefusedUnlessBridged() throws IOException {
    DataLayout bridged = DataLayout.guessed().bridgeGaps();
    Path gap =
        csv(folder, "date,v", 20, i -> START.plusDays(i) + "," + (i == 5 || i == 19 ? "" : i));
    assertRefused("e.csv:7: the value in", () -> laid(ForcingFile.read(gap).asRecord(), 1, "d"));
    Curve filled = laid(ForcingFile.read(gap, bridged).asRecord(), 1, "d").curve();
    assertEquals(5, filled.value(5), 1e-9);
    assertEquals(18, filled.span(), 1e-9);
    Path holiday = csv(folder, "date,v", 20, i -> START.plusDays(i < 10 ? i : i + 7) + "," + i);
    assertRefused(
        "from 1991-01-10 to 1991-01-18", () -> laid(ForcingFile.read(holiday).asRecord(), 1, "d"));
    assertHas(
        laid(ForcingFile.read(holiday, bridged).asRecord(), 1, "d").warnings().get(0),
        "1 long break");
  }
}
