package org.lieavg.averaging;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lieavg.model.Model;

/**
 * A model drawn at random from seven families, with period 1 and states near 1, which can be
 * written in any units. A third of them also follow slow time, and all start at some odd time.
 */
record GeneratedModel(
    String name, List<String> rates, double[] initial, double start, double span) {
  private static final Pattern NAMES = Pattern.compile("\\b(x(\\d)|t)\\b");
  private static final List<String> FAMILIES =
      List.of(
          "competition",
          "compartments",
          "oscillator",
          "limit cycle",
          "epidemic",
          "network",
          "reactions");

  /** S stands for a season, and D for a drift that reaches 1 at the end of the run. */
  private static final List<List<String>> CYCLING =
      List.of(
          List.of("x1", "2*C*(1 - x0^2)*x1 - x0*(1 + 2*F)"),
          List.of("x0*(1 + F - x1)", "C*x1*(x0*(1 + F) - 1)"),
          List.of("x1", "-C*sin(x0)*(1 + 3*F)"),
          List.of("1 + F - 3.5*x0 + x0^2*x1", "2.5*x0*(1 + F/4) - x0^2*x1"),
          List.of("x1 + F", "-C*x0 - x0^3*(1 + F) - R*x1/50"),
          List.of("1 + F - exp(S + F/2)*x0", "R*(x0*exp(S) - x1)", "R*(x1*(1 + F) - x2)/30"),
          List.of("x0*(1 + S/2 + F - x0 - x1/2)", "x1*(1 + D/2 - x1*(1 + F) - x0/3)"),
          List.of("x1 + F*(1 + 4*exp(-(20*D - 14)^2))", "S - C*x0 - x1/2 - x0^3"),
          List.of("x1", "C*(1 - x0^2)*x1 - x0*(1 + F) + S/2"));

  /** E stands for the slow pace, and W for a smooth forcing of size 1. */
  private static final List<List<String>> FAST =
      List.of(
          List.of("E*x1", "-E*(R*x1/3 + C*sin(x0)) + 3*R*W*sin(x0)"),
          List.of("E*x1", "E*(C*(1 - x0^2)*x1 - x0) + R*W*(1 + R*x0)"),
          List.of("E*x0*(1 + 3*W - x1)", "E*C*x1*(x0*(1 + W) - 1)"),
          List.of("E*(x0 - x0^3/3 - x1 + R) + 2*R*W", "E*R*(x0 + 0.7 - 0.8*x1)/3"),
          List.of("E*(R/4 - R*x0/4 - 4*(1 + W)*x0*x1)", "E*x1*(4*x0 - C)*(1 + W)"),
          List.of("E*(C*x1 - x0*x2) + R*W", "E*(x0 - x1*(1 + 5*W))", "E*(x0^2 - R*x2)"),
          List.of("E*(1 + W - x0/(R + x0) - x0)", "E*(x0/(R + x0) - C*x1*(1 + W))"),
          List.of("E*(R - x0*x1*(1 + W))", "-C*(x1 - x0^2)/2 + E*W"));

  /** Among them a high harmonic and a narrow pulse, which few nodes cannot resolve. */
  private static final List<String> SMOOTH =
      List.of(
          "sin(P)",
          "sin(P)",
          "cos(P) - sin(3*P)/2",
          "sin(P) + cos(13*P)/4",
          "exp(60*(cos(P) - 1)) - 0.05");

  /**
   * Runs of thousands of periods, whose smooth forcing is fast beside all or most of the motion.
   */
  static List<GeneratedModel> drawFast(long seed, int count) {
    Random random = new Random(seed);
    return IntStream.range(0, count).mapToObj(k -> new Dice(random).fast(k)).toList();
  }

  static List<GeneratedModel> draw(long seed, int count) {
    Random random = new Random(seed);
    return IntStream.range(0, count).mapToObj(k -> new Dice(random).model(k)).toList();
  }

  /** Long runs that go round many slow cycles: their own, or those of a season. */
  static List<GeneratedModel> drawCycling(long seed, int count) {
    Random random = new Random(seed);
    return IntStream.range(0, count).mapToObj(k -> new Dice(random).cycling(k)).toList();
  }

  /** A text with each R, C and F replaced by a slow rate, a number near 1 and a forcing. */
  static String fill(String text, Random random) {
    Dice dice = new Dice(random);
    dice.seasonal = false;
    return dice.filled(text);
  }

  /** Powers of ten between 10^-most and 10^most, one for each state. */
  double[] units(Random random, int most) {
    return random
        .ints(rates.size(), -most, most + 1)
        .mapToDouble(k -> Double.parseDouble("1e" + k))
        .toArray();
  }

  Model model() {
    return model(DoubleStream.generate(() -> 1).limit(rates.size()).toArray(), 1);
  }

  /** With each state multiplied by its unit, and time by the period. */
  Model model(double[] units, double period) {
    Model.Builder builder = Model.named(name).period(period).start(start * period);
    for (int i = 0; i < units.length; i++) {
      Matcher names = NAMES.matcher(rates.get(i));
      String rate =
          names.replaceAll(
              m ->
                  "("
                      + m.group()
                      + "/"
                      + (m.group(2) == null ? period : units[Integer.parseInt(m.group(2))])
                      + ")");
      builder =
          builder
              .equation("x" + i, units[i] + "/" + period + "*(" + rate + ")")
              .initial("x" + i, initial[i] * units[i]);
    }
    return builder.build();
  }

  double until() {
    return start + span;
  }

  /** A spacing whose phases do not repeat, so that the outputs find the largest error. */
  double every() {
    return Math.min(span / 400, 0.5) * 0.9871237;
  }

  @Override
  public String toString() {
    return name;
  }

  private static final class Dice {
    private final Random random;
    private boolean seasonal;

    Dice(Random random) {
      this.random = random;
      seasonal = random.nextInt(3) == 0;
    }

    GeneratedModel model(int number) {
      String family = FAMILIES.get(number % FAMILIES.size());
      List<String> rates = rates(family).stream().map(this::filled).toList();
      double[] initial = random.doubles(rates.size(), 0.2, 1.2).toArray();
      initial[initial.length - 1] *=
          switch (family) {
            case "epidemic" -> Math.pow(10, -random.nextInt(2, 7));
            case "compartments", "oscillator" -> 0;
            default -> 1;
          };
      double span = Math.rint(10 * Math.exp(random.nextDouble(2.5, 5.7))) / 10;
      return new GeneratedModel(
          family + " " + number,
          rates,
          initial,
          Math.rint(random.nextDouble(-3000, 3000)) / 100,
          span);
    }

    GeneratedModel cycling(int number) {
      double speed = Double.parseDouble(number(0.01, 0.12));
      double span = Math.rint(random.nextDouble(60, 250) / speed);
      double start = Math.rint(random.nextDouble(-3000, 3000)) / 100;
      String season = "sin(t*" + speed + "*" + number(0.3, 1.2) + ")";
      String drift = "((t - " + start + ")/" + span + ")";
      seasonal = false;
      List<String> rates =
          CYCLING.get(number % CYCLING.size()).stream()
              .map(
                  rate ->
                      speed + "*(" + filled(rate).replace("S", season).replace("D", drift) + ")")
              .toList();
      double[] initial = random.doubles(rates.size(), 0.4, 1.6).toArray();
      return new GeneratedModel("cycling " + number, rates, initial, start, span);
    }

    GeneratedModel fast(int number) {
      String pace = number(0.004, 0.04);
      double span = Math.rint(random.nextDouble(15, 60) / Double.parseDouble(pace)) + 0.3;
      double start = Math.rint(random.nextDouble(-3000, 3000)) / 100;
      String shape = SMOOTH.get(random.nextInt(SMOOTH.size()));
      String wave = "(" + shape.replace("P", "2*pi*(t + " + number(0, 1) + ")") + ")";
      List<String> rates =
          FAST.get(number % FAST.size()).stream()
              .map(rate -> filled(rate).replace("E", pace).replace("W", wave))
              .toList();
      double[] initial = random.doubles(rates.size(), 0.4, 1.6).toArray();
      return new GeneratedModel("fast " + number, rates, initial, start, span);
    }

    /** R stands for a slow rate, C for a number near 1, and F for a forcing of size 1. */
    private List<String> rates(String family) {
      return switch (family) {
        case "competition" ->
            List.of("R*x0*(1 + F - C*x0 - C*x1/2)", "R*x1*(1 + F - C*x1 - C*x0/2)");
        case "compartments" ->
            List.of("R*(1 + F) - R*x0/(C + x0) - R*x0", "R*x0 - R*(1 + F/2)*x1", "R*x1 - R*x2");
        case "oscillator" -> List.of("R*x1", "-R*(1 + 3*F)*x0 - R*x0^3 - R*x1/10 + R*F");
        case "limit cycle" ->
            List.of(
                "R*x0*(1 - x0^2 - x1^2) - 2*R*x1 + R*F", "R*x1*(1 - x0^2 - x1^2) + 2*R*x0*(1 + F)");
        case "epidemic" -> {
          String infection = filled("(0.4 + R)*(1 + F)*x0*x1");
          yield List.of("R*(1 - x0)/10 - " + infection, infection + " - 0.2*C*x1");
        }
        case "network" -> List.of("R*(tanh(C*x1 + F) - x0)", "R*(F - x1) - R*tanh(2*C*x0)");
        default -> List.of("R*(1 + F) - R*x0*x1 - R*x0", "R*(1 + F)*x2 - R*x0*x1", "R*x0 - R*x2^2");
      };
    }

    private String filled(String formula) {
      return Pattern.compile("[RCF]")
          .matcher(formula)
          .replaceAll(
              m ->
                  switch (m.group()) {
                    case "R" -> number(0.03, 0.4);
                    case "C" -> number(0.6, 1.4);
                    default -> forcing();
                  });
    }

    private String forcing() {
      String phase = "(t + " + number(0, 1) + ")";
      String shape =
          switch (random.nextInt(6)) {
            case 0 -> "heav(" + number(0.1, 0.6) + " - mod(" + phase + ", 1))";
            case 1 -> "max(0, sin(2*pi*" + phase + "))";
            case 2 -> "(2*mod(" + phase + ", 1) - 1)";
            case 3 -> "cos(4*pi*" + phase + ")";
            default -> "sin(2*pi*" + phase + ")";
          };
      String season = seasonal ? "*(0.7 + 0.3*sin(t/" + number(8, 40) + "))" : "";
      return "(" + number(0.3, 1) + season + "*" + shape + ")";
    }

    private String number(double low, double high) {
      return String.format(Locale.ROOT, "%.3f", random.nextDouble(low, high));
    }
  }
}
