package org.lieavg.internal.symbolic.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Parser;

class StopsTest {
  private static Stops stops(String formula) {
    return new Stops(List.of(Parser.parse(formula)));
  }

  private static List<Double> between(Stops stops, double from, double to) {
    List<Double> times = new ArrayList<>();
    for (double t = stops.after(from, to); t < to; t = stops.after(t, to)) {
      times.add(t);
    }
    return times;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -3, -1e6, 1e6, -1.7e9, 1.7e9})
  void aSquareWaveJumpsTwiceAPeriodFromAnyStart(double start) {
    Stops stops = stops("heav(0.25 - mod(t, 1))");
    List<Double> found = between(stops, start, start + 2);
    assertEquals(3, found.size());
    double[] expected = {0.25, 1, 1.25};
    for (int i = 0; i < expected.length; i++) {
      assertEquals(start + expected[i], found.get(i), stops.margin(found.get(i)));
    }
  }

  @Test
  void aMovingSunriseIsFoundOnAnyDayInAnyOrder() {
    Stops stops = stops("max(0, 0.5*cos(2*pi*t/365) - cos(2*pi*t))");
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      double day = Math.rint(random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(10)));
      double sunrise = day;
      for (int k = 0; k < 20; k++) {
        sunrise = day + Math.acos(0.5 * Math.cos(2 * Math.PI * sunrise / 365)) / (2 * Math.PI);
      }
      List<Double> found = between(stops, day, day + 1);
      assertEquals(2, found.size(), "day " + day);
      assertEquals(sunrise, found.get(0), 8 * Math.ulp(Math.abs(day) + 1));
    }
  }

  @Test
  void aSwitchNearZeroIsExactHoweverLongTheRun() {
    assertEquals(List.of(0.0, 1.0), between(stops("heav(t)*heav(1 - t)"), -1e9, 1e9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1e9, -1e4, 0, 1e4, 1e9})
  void aDriftingPulseIsFlankedFarFromZero(double day) {
    String pulse = "exp(2000*(cos(2*pi*(t - 0.5) + 0.01*sin(t/100)) - 1))";
    List<Double> found = between(stops(pulse), day, day + 1);
    assertTrue(found.size() < 100, found.size() + " stops");
    assertTrue(found.stream().anyMatch(t -> Math.abs(t - day - 0.5) < 0.01), found.toString());
  }

  @Test
  void aSinglePulseIsFoundInAVeryLongRun() {
    List<Double> found = between(stops("exp(-(t - 123456)^2)"), -1e7, 1e7);
    assertTrue(found.stream().anyMatch(t -> Math.abs(t - 123456) < 2), found.toString());
  }

  @Test
  void aGentleExponentialNeedsNoStops() {
    assertTrue(stops("2^((7*cos(2*pi*t) + 5*cos(2*pi*365*t))/10)").isEmpty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(3*t)*cos(t) - tan(t)",
        "abs(t)^1.5 + t^2 - t^3 + 2^t",
        "cosh(t)/(t - 1) + acos(sin(t)) + t^-2",
        "mod(t, 0.7) + mod(t, -2) + flr(t)",
        "if(t > 1)then(max(t, 2))else(min(t, -1)) + not(heav(t)) + (t <= 0.5) + erfc(t)"
      })
  void rangesHoldEveryValue(String text) {
    Expr formula = Parser.parse(text);
    Random random = new Random(2);
    for (int i = 0; i < 2000; i++) {
      double from = random.nextDouble(-5, 5);
      double to = from + Math.pow(10, random.nextDouble(-3, 1));
      Range range = new Range(from, to).of(formula);
      double value = Evaluator.at(formula, random.nextDouble(from, to));
      assertTrue(range.low() - 1e-12 <= value && value <= range.high() + 1e-12, from + " " + to);
    }
  }
}
