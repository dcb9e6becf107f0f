package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.Internals;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.lie.VectorField;
import org.lieavg.model.Model;

/** The Y0^(2) that section 5.1 prints, with all four forcings varying. */
class PrintedTermTest {
  private static final List<String> STATES = List.of("x1", "x2");
  private static final Model CHEMISTRY =
      Model.named("M2")
          .period(1)
          .forcing("S1", "0.2 + 0.6*heav(mod(t, 1) - 5/24)*heav(15/24 - mod(t, 1))")
          .forcing("Z1", "0.4 + 0.6*max(0, -cos(2*pi*t))")
          .forcing("S2", "0.12 + 0.1*sin(2*pi*t + 1) + 0.05*cos(4*pi*t)")
          .forcing("Z2", "0.05*exp(sin(2*pi*t - 0.7))")
          .equation("x1", "S1 - Z1*x1*x2")
          .equation("x2", "-S2 + Z1*x2*x1 - (1 + Z1)*x2 + (Z2 + S2)/x2")
          .build();

  /** What multiplies (integral of δa) σb. The paper's terms without a σ are those of σ1 = 2. */
  private record Printed(String a, String b, String first, String second) {
    VectorField field() {
      return VectorField.of(STATES, first, second);
    }
  }

  private static final List<Printed> PRINTED =
      List.of(
          new Printed("S1", "Z1", "-x2", "x2"),
          new Printed("S2", "Z1", "x1*(1 - 1/x2)", "2*x1/x2 - 2/x2 - x1 + 1"),
          new Printed("S2", "Z2", "0", "1/x2^2"),
          new Printed("S2", "1", "0", "2*(1 - 2/x2)/2"),
          new Printed("Z1", "S1", "x2", "-x2"),
          new Printed("Z1", "S2", "x1*(1/x2 - 1)", "(x1 - 1)*(1 - 2/x2)"),
          new Printed("Z1", "Z2", "x1/x2", "-(x1 - 1)*2/x2"),
          new Printed("Z1", "1", "-2*x1*x2/2", "0"),
          new Printed("Z2", "S2", "0", "-1/x2^2"),
          new Printed("Z2", "Z1", "-x1/x2", "2/x2*(x1 - 1)"),
          new Printed("Z2", "1", "0", "-4/x2/2"));

  /** Midpoints, with every kink and jump on the edge of a cell. */
  private static double[] samples(String forcing) {
    int n = 48_000;
    Expr f = Internals.of(CHEMISTRY).equations().forcings().getOrDefault(forcing, Expr.ONE);
    return IntStream.range(0, n).mapToDouble(i -> Evaluator.at(f, (i + 0.5) / n)).toArray();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double weight(Printed term) {
    double[] a = samples(term.a);
    double[] b = samples(term.b);
    double level = mean(a);
    double[] integral = new double[a.length];
    double running = 0;
    for (int i = 0; i < a.length; i++) {
      integral[i] = running + (a[i] - level) / (2 * a.length);
      running += (a[i] - level) / a.length;
    }
    double constant = mean(integral);
    double sigma = mean(b);
    return mean(
        IntStream.range(0, a.length)
            .mapToDouble(i -> (integral[i] - constant) * (b[i] + sigma))
            .toArray());
  }

  @Test
  void thePrintedTermIsTwiceU2() {
    Averaging second = Averaging.of(CHEMISTRY).order(2);
    AveragedSystem system = second.build();
    Formula formula = second.formulas().term(2);
    VectorField printed =
        PRINTED.stream()
            .map(term -> term.field().times(Double.toString(weight(term) / 2)))
            .reduce(VectorField::plus)
            .orElseThrow();
    Random random = new Random(51);
    for (int trial = 0; trial < 10; trial++) {
      double[] x = random.doubles(2, 0.3, 2).toArray();
      assertArrayEquals(printed.value(0, x), system.term(2, x), 1e-9);
      assertArrayEquals(printed.value(0, x), formula.value(0, x), 1e-9);
    }
  }

  /** Values cannot show the misprint β σS2, whose weight is zero, so compare bracket by bracket. */
  @Test
  void eachPrintedFactorIsABracketExceptBeta() {
    Map<String, VectorField> fields = new HashMap<>();
    Averaging.of(CHEMISTRY)
        .order(2)
        .formulas()
        .brackets(2)
        .fields()
        .forEach(
            row ->
                fields.put(
                    row.getString("forcing"),
                    VectorField.of(STATES, row.getString("x1"), row.getString("x2"))));
    assertEquals(Set.of("1", "S1", "S2", "Z1", "Z2"), fields.keySet());
    for (String a : List.of("S1", "S2", "Z1", "Z2")) {
      fields.forEach(
          (b, field) -> {
            VectorField difference =
                PRINTED.stream()
                    .filter(term -> term.a.equals(a) && term.b.equals(b))
                    .map(term -> term.field().times("-1"))
                    .reduce(fields.get(a).bracket(field), VectorField::plus);
            assertTrue(difference.isZero(), a + ", " + b + ": " + difference);
          });
    }
  }
}
