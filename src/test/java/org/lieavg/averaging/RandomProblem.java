package org.lieavg.averaging;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.max;
import static java.lang.Math.sin;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.lieavg.model.Model;

/**
 * A model of period 1, written twice: as formulas in odd units, and as Java for a reference. One or
 * two states x and y set the family. They feed a chain of reactions, which brings the states up to
 * 100.
 *
 * @param a a strength of forcing
 * @param b a number near 1
 * @param e a slow rate
 * @param units of x, y, the chain and time
 */
record RandomProblem(
    Family family, double a, double b, double e, double span, double[] chain, double[] units) {

  enum Family {
    LOGISTIC(0.2, "e*x*(1 + a*sin(2*pi*s) - x)"),
    OSCILLATOR(1, "e*y", "a*sin(2*pi*s) - e*(b*x*(1 + a*cos(2*pi*s)) + 0.1*y + x^3)"),
    STIFF(0, "100*b*((1 + a*max(0, sin(2*pi*s)))*y - x)", "e*(1 - x)"),
    DOSED(0, "-2*b*x*y/(0.5 + x) - 0.3*x", "e*(1 + x - y)"),
    SWITCHED(0.4, "0.6*b*(2*heav(0.4 + 0.2*(y - x) - mod(s, 1)) - x)", "e*(1 - x - 0.2*y)"),
    RESET(0, "1.5*b + a*sin(2*pi*s) - x - 0.2*y", "e*(x - y)"),
    PITCHFORK(
        1.3,
        "30/S*(x - 1 - a*sin(2*pi*s))*(2*s/S - b*0.7 - (x - 1 - a*sin(2*pi*s))^2) + 2*pi*a*cos(2*pi*s)"),
    DOUBLING(0.1, "pi*y", "-pi*x*(1 + 60*b*s/S^2*cos(2*pi*s) + x^2/S) - 30/S*y + a*sin(2*pi*s)");

    final double start;
    final List<String> formulas;

    Family(double start, String... formulas) {
      this.start = start;
      this.formulas = List.of(formulas);
    }
  }

  /** The time within each period at which the dosed family is given a dose of 1. */
  static final double DOSE = 0.25;

  static RandomProblem draw(Family family, Random random) {
    int links = (int) Math.exp(random.nextDouble(-1.5, Math.log(99)));
    double longest =
        (family == Family.STIFF || family == Family.RESET ? 800 : 3000) / (1 + links / 8.0);
    double span = Math.rint(10 * Math.exp(random.nextDouble(Math.log(20), Math.log(longest)))) / 10;
    double e = Math.min(0.3, Math.exp(random.nextDouble(0.5, 3.5)) / span);
    return new RandomProblem(
        family,
        random.nextDouble(0.1, 0.9),
        random.nextDouble(0.8, 1.3),
        e,
        span,
        random.doubles(links, 0, 4).map(power -> e * Math.exp(power)).toArray(),
        random.ints(4, -6, 7).mapToDouble(power -> Math.pow(10, power)).toArray());
  }

  int head() {
    return family.formulas.size();
  }

  int states() {
    return head() + chain.length;
  }

  /** That of a state; the output has that of x. */
  double unit(int column) {
    return units[column < head() ? column : column < states() ? 2 : 0];
  }

  double period() {
    return units[3];
  }

  double[] initial() {
    double[] x = new double[states()];
    Arrays.fill(x, 1);
    x[0] = family.start;
    if (family == Family.DOUBLING) {
      x[1] = 0;
    }
    return x;
  }

  Model model() {
    Model.Builder model =
        Model.named(family.name())
            .parameter("T", period())
            .period("T")
            .parameter("a", a)
            .parameter("b", b)
            .parameter("e", e)
            .parameter("S", span)
            .define("s", "t/T");
    for (int i = 0; i < head(); i++) {
      String name = i == 0 ? "X" : "Y";
      model =
          model
              .define(name.toLowerCase(Locale.ROOT), name + "/" + unit(i))
              .equation(name, unit(i) + "/T*(" + family.formulas.get(i) + ")")
              .initial(name, unit(i) * initial()[i]);
    }
    for (int k = 0; k < chain.length; k++) {
      model =
          k > 0 ? model : model.reaction("light: -> C0", units[2] + "*e/T*x^2*max(0, sin(2*pi*s))");
      model =
          model
              .reaction(
                  "C" + k + " -> " + (k + 1 < chain.length ? "C" + (k + 1) : ""),
                  chain[k] / period())
              .initial("C" + k, units[2]);
    }
    model = model.output("out", unit(0) + "*(exp(2*x)*cos(2*pi*s) + (x - 0.6)*abs(x - 0.6))");
    return switch (family) {
      case DOSED -> model.jumpEvery("T", DOSE + "*T", "X = X + " + unit(0)).build();
      case RESET -> model.jumpWhen("x > 1", "X = 0").build();
      default -> model.build();
    };
  }

  double output(double s, double x) {
    return Math.exp(2 * x) * cos(2 * PI * s) + (x - 0.6) * Math.abs(x - 0.6);
  }

  double production(double s, double x) {
    return e * x * x * max(0, sin(2 * PI * s));
  }

  /** It rises through 0 at the reset, or where the switch opens; the phase is that of s. */
  double event(double phase, double[] x) {
    return switch (family) {
      case RESET -> x[0] - 1;
      case SWITCHED -> phase - 0.4 - 0.2 * (x[1] - x[0]);
      default -> -1;
    };
  }

  void rates(double s, double[] state, boolean closed, double[] out) {
    double x = state[0];
    double y = state[1];
    double sine = sin(2 * PI * s);
    double cosine = cos(2 * PI * s);
    double off = x - 1 - a * sine;
    double[] head =
        switch (family) {
          case LOGISTIC -> new double[] {e * x * (1 + a * sine - x)};
          case OSCILLATOR ->
              new double[] {e * y, a * sine - e * (b * x * (1 + a * cosine) + 0.1 * y + x * x * x)};
          case STIFF -> new double[] {100 * b * ((1 + a * max(0, sine)) * y - x), e * (1 - x)};
          case DOSED -> new double[] {-2 * b * x * y / (0.5 + x) - 0.3 * x, e * (1 + x - y)};
          case SWITCHED -> new double[] {0.6 * b * ((closed ? 2 : 0) - x), e * (1 - x - 0.2 * y)};
          case RESET -> new double[] {1.5 * b + a * sine - x - 0.2 * y, e * (x - y)};
          case PITCHFORK ->
              new double[] {
                30 / span * off * (2 * s / span - 0.7 * b - off * off) + 2 * PI * a * cosine
              };
          case DOUBLING ->
              new double[] {
                PI * y,
                -PI * x * (1 + 60 * b * s / span / span * cosine + x * x / span)
                    - 30 / span * y
                    + a * sine
              };
        };
    System.arraycopy(head, 0, out, 0, head.length);
    double inflow = production(s, x);
    for (int k = 0, i = head.length; k < chain.length; k++, i++) {
      out[i] = inflow - chain[k] * state[i];
      inflow = chain[k] * state[i];
    }
  }

  @Override
  public String toString() {
    return "%s of %d states, a = %s, b = %s, e = %s, S = %s, units %s"
        .formatted(family, states(), a, b, e, span, Arrays.toString(units));
  }
}
