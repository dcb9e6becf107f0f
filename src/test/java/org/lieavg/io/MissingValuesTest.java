package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Forcings.assertRefused;
import static org.lieavg.support.Forcings.curve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.forcing.DataLayout;
import org.lieavg.forcing.Forcing;

/** Gaps, and the codes that stand for them. All data here are synthetic. */
class MissingValuesTest {
  private static final DataLayout GUESSED = DataLayout.guessed();

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("e.csv"), text);
  }

  private Path hourly(int days, IntFunction<Object> value) throws IOException {
    StringBuilder text = new StringBuilder("time,v\n");
    for (int i = 0; i < 24 * days; i++) {
      text.append(LocalDateTime.of(2021, 3, 1, 0, 0).plusHours(i) + "," + value.apply(i) + "\n");
    }
    return file(text.toString());
  }

  private static double at(Forcing forcing, int hour) {
    return forcing.table().doubleColumn(1).get(hour);
  }

  private static void assertSays(String words, Forcing forcing) {
    assertTrue(String.join("\n", forcing.warnings()).contains(words), "" + forcing.warnings());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-200", "-99", "999.9", "99.9", "-9999", "9999", "-7999", "", "NA", "NaN", "#N/A", "--"
      })
  void aCodeIsNamedCountedAndLeftOut(String code) throws IOException {
    Forcing forcing = ForcingFile.read(hourly(5, i -> i % 7 == 3 ? code : i % 24 - 3));
    for (int hour = 0; hour < 24; hour++) {
      assertEquals(hour - 3, at(forcing, hour), 1e-12);
    }
    assertSays("17 of 120 values in 'v' are missing", forcing);
    assertSays(code.isEmpty() ? "empty" : code, forcing);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"999.0", "7999", "6999", "-8190", "-2147483648", "1e20", "9.96921e36", "-9.9"})
  void aLoneCodeIsAGap(String code) throws IOException {
    Forcing forcing = ForcingFile.read(hourly(3, i -> i == 29 ? code : 10 + i % 24 / 2.0));
    assertEquals(12.5, at(forcing, 5), 1e-12);
    assertSays("occurs once", forcing);
  }

  @Test
  void whatMayBeACodeIsRefusedWithTheOptionThatSettlesIt() throws IOException {
    List<IntFunction<Object>> columns =
        List.of(
            i -> i == 29 ? 12345 : 10 + i % 24 / 2.0,
            i -> "999.0",
            i -> i % 2 == 0 ? "99.0" : "",
            i -> i % 9 == 0 ? 9999 : 100 * i);
    for (IntFunction<Object> column : columns) {
      Path file = hourly(3, column);
      assertRefused("--missing none", () -> ForcingFile.read(file));
    }
  }

  @Test
  void theNightOfARecordKeptByDayIsRefusedUnlessBridged() throws IOException {
    for (String form :
        List.of(
            "time,v\n2024-05-01 %02d:00,%d", "time,v\n%d:00,%d", "hour,v\n%d,%d", "t,v\n%d,%d")) {
      StringBuilder text = new StringBuilder(form.split("\n")[0]);
      for (int hour = 6; hour <= 18; hour++) {
        text.append('\n').append(form.split("\n")[1].formatted(hour, hour));
      }
      Path file = file(text.toString());
      assertRefused("no sample in 50% of the cycle", () -> curve(ForcingFile.read(file), 24));
      assertEquals(12, curve(ForcingFile.read(file, GUESSED.bridgeGaps()), 24).value(0), 1e-9);
    }
    Path rushHours = file("time,v\n0:00,0\n6:00,0\n7:00,3\n8:00,0\n16:00,0\n17:00,2\n18:00,0");
    assertEquals(0, curve(ForcingFile.read(rushHours), 24).value(12));
  }

  @Test
  void aCodeIsFoundBesideWideValuesAndOtherCodes() throws IOException {
    Forcing wide =
        ForcingFile.read(hourly(5, i -> i % 7 == 3 ? -200 : i == 5 ? -9999 : 2 + 60 * (i % 24)));
    assertEquals(182, at(wide, 3), 1e-12);
    assertEquals(302, at(wide, 5), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "555", "0"})
  void anotherValueThatRepeatsFarOutsideIsRefusedUntilSettled(String code) throws IOException {
    Path file = hourly(2, i -> i == 3 || i == 4 ? code : 40 + i % 24 / 8);
    double value = Double.parseDouble(code);
    assertRefused("occurs 2 times in 'v', first at e.csv:5", () -> ForcingFile.read(file));
    assertEquals((value + 40) / 2, at(ForcingFile.read(file, GUESSED.missing("none")), 3));
    assertEquals(40, at(ForcingFile.read(file, GUESSED.missing(value)), 3));
    assertEquals(List.of(), ForcingFile.read(file, GUESSED.missing("none")).warnings());
  }

  @Test
  void aCodeAtFixedHoursAmongFreeValuesIsNoPulse() throws IOException {
    Path file = hourly(3, i -> i % 2 == 1 ? "99.00" : 1 + i / 100.0);
    assertEquals(1.26, at(ForcingFile.read(file, GUESSED.bridgeGaps()), 1), 1e-12);
  }

  @Test
  void pulsesAndSwitchesAreNoCodes() throws IOException {
    Path pulse = hourly(3, i -> i % 24 == 6 ? -200 : 5);
    assertRefused("--missing none", () -> ForcingFile.read(pulse));
    List<IntFunction<Object>> signals =
        List.of(
            i -> i % 24 < 12 ? 0 : 950 + i % 5,
            i -> i % 24 < 12 ? 10 : 1000,
            i -> i % 17 == 0 ? 250 : 0,
            i -> 995 + i % 9,
            i -> Math.min(99, 60 + 2 * (i % 24)),
            i -> i % 24 == 7 || i % 24 == 8 ? 50 : 1 + i % 2,
            i -> i == 30 ? 80 : i % 3 == 0 ? i / 10.0 : 0,
            i -> i < 20 ? 0.866 : 0.1 + i / 1e3,
            i -> i % 5 < 2 ? 0 : 950 + i,
            i -> 2.5e20 + 1e18 * i,
            i -> -10 + i % 11);
    for (IntFunction<Object> signal : signals) {
      assertEquals(List.of(), ForcingFile.read(hourly(3, signal)).warnings());
    }
  }

  @Test
  void noneSaysThatEveryNumberIsMeasured() throws IOException {
    Path file = hourly(2, i -> i == 3 ? -999 : 1);
    assertEquals(-499, at(ForcingFile.read(file, GUESSED.missing("none")), 3));
  }

  @Test
  void anUnknownWordIsRefusedUntilDeclared() throws IOException {
    Path file = hourly(2, i -> i == 3 ? "Calib" : i);
    assertRefused("e.csv:5: 'Calib' in 'v' is not a finite number", () -> ForcingFile.read(file));
    assertEquals(27, at(ForcingFile.read(file, GUESSED.missing("calib")), 3));
  }

  @Test
  void aPhaseThatLosesEverySampleIsRefusedUnlessBridged() throws IOException {
    Path file = hourly(3, i -> i % 24 == 4 ? "-999" : i % 24);
    assertRefused("e.csv:6: -999 looks like a code", () -> ForcingFile.read(file).table());
    Forcing bridged = ForcingFile.read(file, GUESSED.bridgeGaps());
    assertEquals(4, curve(bridged, 24).value(4), 1e-12);
    assertSays("No other cycle fills 3 of the gaps", bridged);
    Path empty = hourly(2, i -> -9999);
    assertRefused("no value in any row", () -> ForcingFile.read(empty, GUESSED.bridgeGaps()));
  }

  @Test
  void timesThatAreNumbersFoldOverGapsOnceTheirSpanIsKnown() throws IOException {
    Forcing forcing = ForcingFile.read(file("t,v\n0,1\n1,\n2,3\n3,4\n"));
    assertArrayEquals(
        new double[] {2, 4, 2}, forcing.span(2).table().doubleColumn(1).asDoubleArray());
    assertRefused("e.csv:3: the value in 'v' is missing", () -> forcing.span(4).table());
    Forcing open = ForcingFile.read(file("t,v\n0,\n1,2\n2,3\n3,4\n")).span(3);
    assertEquals(3, curve(open, 3).value(0.5), 1e-12);
  }

  @Test
  void theMeanDayOfAYearWithOutagesIsTheMeanOfWhatIsLeftAtEachHour() throws IOException {
    Random random = new Random(15);
    double[] sums = new double[24];
    int[] counts = new int[24];
    Path file =
        hourly(
            365,
            i -> {
              if (random.nextInt(6) == 0) {
                return List.of("", "-200", "NA").get(random.nextInt(3));
              }
              double value = Math.exp(4 + random.nextGaussian());
              sums[i % 24] += value;
              counts[i % 24]++;
              return value;
            });
    double[] mean = ForcingFile.read(file).table().doubleColumn(1).asDoubleArray();
    for (int hour = 0; hour < 24; hour++) {
      assertEquals(sums[hour] / counts[hour], mean[hour], 1e-10);
    }
  }
}
