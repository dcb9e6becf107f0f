package org.lieavg.forcing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Forcings.assertRefused;
import static org.lieavg.support.Forcings.curve;
import static org.lieavg.support.Forcings.laid;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.symbolic.expression.Curve;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.api.TimeColumn;

class ForcingTest {
  private static final Forcing UNEVEN =
      Forcing.of(new double[] {0.1, 0.3, 0.8}, new double[] {1, 3, 2});

  private static Forcing sampled(int count, double step, DoubleUnaryOperator f) {
    double[] times = IntStream.range(0, count).mapToDouble(i -> i * step).toArray();
    return Forcing.of(times, Arrays.stream(times).map(f).toArray());
  }

  @Test
  void linesAndStepsWrapRoundThePeriod() {
    Curve lines = curve(UNEVEN, 1);
    assertEquals(2, lines.value(0.2), 1e-14);
    assertEquals(4.0 / 3, lines.value(-3), 1e-14);
    Curve steps = curve(UNEVEN.interpolation(Interpolation.STEP), 1);
    assertEquals(3, steps.value(7.79));
    assertEquals(2, steps.value(0.05));
  }

  @Test
  void theSplineIsTwiceDifferentiableAtEveryKnotAndConvergesAtFourthOrder() {
    Curve spline = curve(UNEVEN.interpolation(Interpolation.SPLINE), 1);
    assertEquals(3, spline.value(0.3), 1e-14);
    for (double knot : spline.knots()) {
      for (int order = 0; order <= 2; order++) {
        assertEquals(
            spline.derivative(knot - 1e-12, order), spline.derivative(knot + 1e-12, order), 1e-8);
      }
    }
    assertEquals(16, splineError(32) / splineError(64), 0.5);
  }

  private static double splineError(int n) {
    Forcing cosine = sampled(n, 1.0 / n, t -> Math.cos(2 * Math.PI * t));
    return curve(cosine.interpolation(Interpolation.SPLINE), 1).value(0.5 / n)
        - Math.cos(Math.PI / n);
  }

  @Test
  void aClosingSampleChangesNothingEvenWhenRounded() {
    double[] open = {0, 2, 4};
    assertEquals(
        curve(Forcing.of(open, new double[] {1, 5, 2}), 2 * Math.PI),
        curve(Forcing.of(new double[] {0, 2, 4, 6.2832}, new double[] {1, 5, 2, 1}), 2 * Math.PI));
  }

  @Test
  void aClosingSampleThatDiffersIsAJumpAndIsReported() {
    Forcing sawtooth = Forcing.of(new double[] {0, 1}, new double[] {0, 2});
    assertEquals(1.5, curve(sawtooth, 1).value(3.75), 1e-14);
    assertTrue(laid(sawtooth, 1, "").warnings().get(0).contains("jumps"));
  }

  @Test
  void timesThatDoNotFitThePeriodAreRefusedUntilTheirSpanIsStated() {
    Forcing hours = sampled(24, 1, t -> t);
    assertRefused("from 0 to 23, which does not fit the period 1", () -> curve(hours, 1));
    assertRefused("does not fit the period 365", () -> curve(hours, 365));
    assertEquals(6, curve(hours.span(24), 1).value(0.25), 1e-13);
    assertEquals(6, curve(hours.period(24), 1).value(30), 1e-13);
    assertRefused("positive", () -> hours.span(0));
  }

  @Test
  void hoursSoHeadedSpanAPeriodOfOne() {
    double[] hours = IntStream.range(0, 24).asDoubleStream().toArray();
    Forcing forcing =
        Forcing.of(
            Table.create(DoubleColumn.create("E", hours), DoubleColumn.create("hour", hours)));
    assertEquals(6, curve(forcing, 1).value(0.25), 1e-13);
    assertTrue(laid(forcing, 1, "").warnings().get(0).contains("hours"));
    assertEquals(6, curve(forcing, 24).value(6), 1e-13);
  }

  @Test
  void thePeriodIsDeducedOnlyWhenItIsACustomaryOne() {
    assertEquals(24, curve(sampled(24, 1, t -> t == 12 ? 1 : 0), Double.NaN).span());
    assertEquals(24, curve(sampled(25, 1, t -> t), Double.NaN).span());
    assertRefused("17 if the last", () -> curve(sampled(18, 1, t -> t), Double.NaN));
  }

  @Test
  void clockTimesKeepTheirDurationsAndTablesawsMidnightClosesIt() {
    Table table =
        Table.create(
            TimeColumn.create("when", LocalTime.MIDNIGHT, LocalTime.of(6, 0), LocalTime.MIDNIGHT),
            FloatColumn.create("E", 0.1f, 0.7f, 0.1f));
    assertEquals(0.4, laid(Forcing.of(table), 8, "h").curve().value(3), 1e-15);
    assertRefused("# lieavg: unit t hours", () -> curve(Forcing.of(table), 8));
    assertRefused("# lieavg: unit t", () -> curve(Forcing.of(table), Double.NaN));
  }

  private static Forcing threeDays(int jitterSeconds) {
    Random random = new Random(1);
    DateTimeColumn when = DateTimeColumn.create("when");
    IntColumn value = IntColumn.create("E");
    for (int i = 0; i < 72; i++) {
      int jitter = random.nextInt(2 * jitterSeconds + 1) - jitterSeconds;
      when.append(LocalDateTime.of(2024, 2, 28, 5, 0).plusHours(i).plusSeconds(jitter));
      value.append((i + 5) % 24 + 3 * (i / 24));
    }
    return Forcing.of(Table.create(when, value), "e");
  }

  @Test
  void timestampsFoldIntoTheMeanDay() {
    double[] mean = IntStream.rangeClosed(0, 24).mapToDouble(hour -> hour % 24 + 3).toArray();
    assertArrayEquals(mean, threeDays(0).table().doubleColumn("E").asDoubleArray());
    assertEquals(List.of(), threeDays(0).warnings());
    assertEquals(10.5, curve(threeDays(0), 24).value(7.5), 1e-12);
    assertRefused("no sample in 99%", () -> curve(threeDays(0), 365));
  }

  @Test
  void aLoggerThatDriftsIsBinnedAndSaysSo() {
    assertArrayEquals(
        threeDays(0).table().doubleColumn(1).asDoubleArray(),
        threeDays(40).table().doubleColumn(1).asDoubleArray());
    assertTrue(threeDays(40).warnings().get(0).contains("24 equal bins"));
  }

  @Test
  void datesFoldIntoTheMeanYearWhoseLengthADailyModelMustState() {
    DateColumn dates = DateColumn.create("date");
    DoubleColumn values = DoubleColumn.create("sun");
    for (int month = 0; month < 36; month++) {
      dates.append(LocalDate.of(2023, 1, 15).plusMonths(month));
      values.append(month % 12 + month / 12);
    }
    Forcing seasons = Forcing.of(Table.create(dates, values));
    assertRefused("unit t days", () -> curve(seasons, 1));
    assertEquals(13, seasons.table().rowCount());
    assertEquals(7, curve(seasons.period(365), 1).value(195), 0.01);
  }

  @Test
  void numbersFromAProgramAreKeptWhateverTheyLookLike() {
    double[] times = {0, 1, 2, 3};
    double[] values = {1.234, -999, 0.1 + 0.2, Double.MIN_VALUE};
    Table table = Table.create(DoubleColumn.create("t", times), DoubleColumn.create("v", values));
    for (Forcing forcing : List.of(Forcing.of(times, values), Forcing.of(table))) {
      assertArrayEquals(values, forcing.table().doubleColumn(1).asDoubleArray());
      assertTrue(forcing.warnings().get(0).contains("-999 occurs once"));
    }
    Forcing declared = Forcing.of(table, DataLayout.guessed().missing(-999));
    assertEquals(Double.MIN_VALUE, declared.span(2).table().doubleColumn(1).get(1));
  }

  /** Every twelve hours from one time to another; the value spells month, day and hour. */
  private static void addHalfDays(Table table, LocalDateTime from, LocalDateTime to) {
    for (LocalDateTime t = from; !t.isAfter(to); t = t.plusHours(12)) {
      table.dateTimeColumn(0).append(t);
      table
          .doubleColumn(1)
          .append(100 * t.getMonthValue() + t.getDayOfMonth() + t.getHour() / 24.0);
    }
  }

  @Test
  void leapYearsFoldByTheCalendar() {
    Table table = Table.create(DateTimeColumn.create("when"), DoubleColumn.create("v"));
    addHalfDays(table, LocalDateTime.of(2019, 1, 1, 0, 0), LocalDateTime.of(2024, 12, 31, 12, 0));
    for (int days : new int[] {365, 366}) {
      Curve year = curve(Forcing.of(table).span(days), days);
      for (int day = 0; day < days; day++) {
        LocalDate date = LocalDate.ofYearDay(days == 365 ? 2023 : 2024, day + 1);
        double value = 100 * date.getMonthValue() + date.getDayOfMonth();
        assertEquals(value, year.value(day), 1e-8);
        assertEquals(value + 0.5, year.value(day + 0.5), 1e-8);
      }
    }
    assertEquals(
        List.of("the table: The year has 365 days, so 29 February was left out (4 samples)."),
        Forcing.of(table).span(365).warnings());
  }

  @Test
  void theMidnightThatEndsALeapYearsFebruary28BeginsMarch() {
    Table table = Table.create(DateTimeColumn.create("when"), DoubleColumn.create("v"));
    addHalfDays(table, LocalDateTime.of(1996, 2, 1, 12, 0), LocalDateTime.of(1996, 2, 29, 0, 0));
    addHalfDays(table, LocalDateTime.of(1990, 3, 1, 12, 0), LocalDateTime.of(1990, 4, 1, 0, 0));
    assertEquals(
        229,
        curve(Forcing.of(table, DataLayout.guessed().bridgeGaps()).span(365), 365).value(59),
        1e-8);
  }

  @Test
  void monthlyValuesAtTheMonthsEndKeepALeapFebruary() {
    DateColumn ends = DateColumn.create("date");
    IntStream.range(1, 13)
        .forEach(m -> ends.append(LocalDate.of(2024, 1, 1).plusMonths(m).minusDays(1)));
    Table table = Table.create(ends, IntColumn.indexColumn("v", 12, 1));
    assertEquals(2, curve(Forcing.of(table), 365).value(45), 1e-12);
    assertEquals(
        2, curve(Forcing.of(table, DataLayout.guessed().instants()), 365).value(58), 1e-12);
  }

  @Test
  void badSamplesAreNamed() {
    double[] two = {0, 1};
    assertRefused("2 times and 3 values", () -> Forcing.of(two, new double[3]));
    assertRefused("index 1: 'NaN'", () -> Forcing.of(two, new double[] {0, Double.NaN}));
    assertRefused("already has another value", () -> Forcing.of(new double[2], two));
    assertRefused("at least two rows", () -> Forcing.of(Table.create()));
  }
}
