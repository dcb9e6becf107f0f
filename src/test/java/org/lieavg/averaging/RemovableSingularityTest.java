package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.averaging.Fixtures.model;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** A 0/0 with a limit takes it, at the point and where rounding is all that is left near it. */
class RemovableSingularityTest {

  private static double value(Expr formula, double x) {
    double[] out = new double[1];
    new Program(List.of(formula), List.of("x", "y"), List.of("k", "a", "b"))
        .bind(new double[] {0, 0.01, 0.55})
        .apply(0, new double[] {x, 0}, out);
    return out[0];
  }

  @ParameterizedTest
  @CsvSource({
    "0.01*(x + 55)/(1 - exp(-(x + 55)/10)), -55, 0.1, 0.005",
    "0.01*(x + 55)/(1 - exp(-(x + 55)/10)), -55.00000000000001, 0.1, 0.005",
    "(a*x + b)/(1 - exp(-(x + 55)/10)), -55, 0.1, 0.005",
    "x*(3 - 5*exp(-40*x))/(1 - exp(-40*x)), 0, -0.05, 4",
    "x/(exp(1e9*x) - 1), 1e-24, 1e-9, -0.5",
    "(2 + x)*sin(x)/x, 0, 2, 1",
    "(1 + x)*(1 - cos(x))/x^2, 0, 0.5, 0.5",
    "(x^3 - 1)/(x - 1), 1, 3, 3",
    "log(x)/(x - 1), 1, 1, -0.5",
    "x*sin(3*t)/t, 2, 6, 3",
    "(exp(k*x) - 1)/k, 2, 2, 1",
    "x/(1 - exp(-x)) + y/tanh(y), 0, 2, 0.5"
  })
  void valuesAndDerivativesTakeTheirLimits(String text, double x, double limit, double slope) {
    Expr formula = Parser.parse(text);
    assertEquals(limit, value(formula, x), 1e-8 * Math.abs(limit));
    assertEquals(slope, value(Derivative.of(formula, "x"), x), 1e-6 * Math.abs(slope));
  }

  @ParameterizedTest
  @CsvSource({
    "x/(x + y), 0, NaN",
    "abs(x)/x, 0, NaN",
    "sin(x)/x^2, 0, NaN",
    "x/x^3, 0, NaN",
    "1/(1 - exp(-x)), 0, Infinity",
    "1/(exp(x) - 1), 1e-5, 99999.5"
  })
  void whatHasNoLimitIsGivenNone(String text, double x, double expected) {
    assertEquals(expected, value(Parser.parse(text), x), 1e-3);
  }

  @Test
  void aLimitInAParameterIsLeftToAnotherMethodThanTheSeries() {
    Model model = model("k = 0; x' = -1e-4*x*(exp(k) - 1)/k*(1 + sin(2*pi*t)); x(0) = 1");
    assertEquals(Math.exp(-1), Pullback.of(model).at(1e4).solve().last()[0], 1e-6);
    assertThrows(ComputationException.class, Pullback.of(model).method("series").at(1e4)::solve);
  }

  @Test
  void aClampedGateOpensByEveryMethod() {
    String gate = "n' = 0.01*(v + 55)/(1 - exp(-(v + 55)/10))*(1 - n)";
    Trajectory read = Direct.of(OdeFile.parse("v' = 0\n" + gate + "\ninit v=-55")).until(2).solve();
    assertEquals(-Math.expm1(-0.2), read.last()[1], 1e-9);
    assertEquals(List.of(), read.warnings());
    assertEquals(0.1, read.model().rates(0, -55, 0)[1], 1e-10);
    Model forced = model("v' = 0; v(0) = -55; n(0) = 0;" + gate + "*(1 + sin(200*pi*t))");
    for (String method : List.of("series", "envelope", "direct")) {
      assertEquals(
          -Math.expm1(-0.2), Pullback.of(forced).method(method).at(2).solve().last()[1], 1e-6);
    }
    assertThrows(InputException.class, Direct.of(model("x' = abs(x)/x; x(0) = 0")).until(1)::solve);
  }
}
