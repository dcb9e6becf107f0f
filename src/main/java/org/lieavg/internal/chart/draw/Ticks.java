package org.lieavg.internal.chart.draw;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lieavg.internal.chart.text.Label;

/** Round places on an axis between two ends, about as many as asked for, and their labels. */
public final class Ticks {
  /** A place in the axis's own measure, and its label; empty for a minor tick. */
  public record Tick(double at, Label label) {}

  private record Pace(ChronoUnit unit, String pattern, int... counts) {}

  private static final List<Pace> PACES =
      List.of(
          new Pace(ChronoUnit.SECONDS, "HH:mm:ss", 1, 5, 15, 30),
          new Pace(ChronoUnit.MINUTES, "HH:mm", 1, 5, 15, 30),
          new Pace(ChronoUnit.HOURS, "MM-dd HH:mm", 1, 3, 6, 12),
          new Pace(ChronoUnit.DAYS, "uuuu-MM-dd", 1, 2, 7, 14),
          new Pace(ChronoUnit.MONTHS, "uuuu-MM", 1, 2, 3, 6),
          new Pace(ChronoUnit.YEARS, "uuuu", 1, 2, 5, 10, 20, 50, 100, 1000));

  private Ticks() {}

  public static List<Tick> linear(double low, double high, double count, double leastStep) {
    double rough = Math.max((high - low) / count, leastStep);
    int exponent = (int) Math.floor(Math.log10(rough));
    double lead = rough / Math.pow(10, exponent);
    int digit = lead <= 1.2 ? 1 : lead <= 2.8 ? 2 : lead <= 6.5 ? 5 : 10;
    BigDecimal step = BigDecimal.valueOf(digit, -exponent).stripTrailingZeros();
    double largest = Math.max(Math.abs(low), Math.abs(high));
    boolean powers = largest >= 1e6 || largest < 1e-3;
    List<Tick> ticks = new ArrayList<>();
    double slack = 1e-9 * (high - low);
    BigDecimal first = BigDecimal.valueOf(low - slack).divide(step, 0, RoundingMode.CEILING);
    for (BigDecimal v = first.multiply(step); v.doubleValue() <= high + slack; v = v.add(step)) {
      ticks.add(
          new Tick(v.doubleValue(), powers ? power(v, "1") : Label.of(minus(v.toPlainString()))));
    }
    return ticks;
  }

  /** The ends, like the places, are logarithms to base ten. */
  static List<Tick> logarithmic(double low, double high, double count) {
    if (high - low < 0.9 && Math.abs(low) < 300) {
      return linear(Math.pow(10, low), Math.pow(10, high), count, 0).stream()
          .map(tick -> new Tick(Math.log10(tick.at), tick.label))
          .toList();
    }
    int stride = (int) Math.ceil((high - low) / (1.5 * count));
    boolean plain = low > -3 && high < 4 && high - low < 2;
    List<Tick> ticks = new ArrayList<>();
    for (int decade = (int) Math.floor(low); decade <= high; decade++) {
      for (int digit = 1; digit < (stride == 1 ? 10 : 2); digit++) {
        double at = decade + Math.log10(digit);
        boolean named = digit == 1 ? decade % stride == 0 : high - low < 2 && 10 % digit == 0;
        BigDecimal value = BigDecimal.valueOf(digit, -decade);
        Label label = plain ? Label.of(value.toPlainString()) : power(value, "");
        if (at >= low - 1e-9 && at <= high + 1e-9 && (named || stride <= 5)) {
          ticks.add(new Tick(at, named ? label : Label.NONE));
        }
      }
    }
    return ticks;
  }

  /** The ends, like the places, are milliseconds from 1970. */
  static List<Tick> dates(double low, double high, double count) {
    for (Pace pace : PACES) {
      for (int n : pace.counts) {
        if ((double) n * pace.unit.getDuration().toMillis() >= (high - low) / count) {
          return dates(low, high, pace, n);
        }
      }
    }
    return List.of();
  }

  private static List<Tick> dates(double low, double high, Pace pace, int n) {
    LocalDateTime time =
        LocalDateTime.ofInstant(Instant.ofEpochMilli((long) low), ZoneOffset.UTC)
            .truncatedTo(ChronoUnit.DAYS);
    if (pace.unit.compareTo(ChronoUnit.DAYS) > 0) {
      time = time.withDayOfYear(1);
      time = pace.unit == ChronoUnit.YEARS ? time.minusYears(time.getYear() % n) : time;
    }
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pace.pattern, Locale.ROOT);
    List<Tick> ticks = new ArrayList<>();
    for (double at = low; at <= high; time = time.plus(n, pace.unit)) {
      at = 1e3 * time.toEpochSecond(ZoneOffset.UTC);
      if (at >= low && at <= high) {
        ticks.add(new Tick(at, Label.of(format.format(time))));
      }
    }
    return ticks;
  }

  private static Label power(BigDecimal value, String one) {
    if (value.signum() == 0) {
      return Label.of("0");
    }
    int exponent = value.precision() - value.scale() - 1;
    String lead = value.scaleByPowerOfTen(-exponent).stripTrailingZeros().toPlainString();
    return Label.power(lead.equals("1") ? one : minus(lead), minus(String.valueOf(exponent)));
  }

  private static String minus(String number) {
    return number.replace('-', '−');
  }
}
