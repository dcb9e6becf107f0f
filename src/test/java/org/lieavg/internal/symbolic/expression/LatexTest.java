package org.lieavg.internal.symbolic.expression;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.FormulaModels;
import org.lieavg.model.Model;

class LatexTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a^2*w^2/2*sin(theta)*cos(theta); \\frac{a^{2} w^{2}}{2} \\sin \\theta \\cos \\theta",
        "omega0^2 + k_on*CO*O3; \\omega_{0}^{2} + k_{\\mathrm{on}}\\,\\mathrm{CO}\\,O_{3}",
        "sin(x)*y - sin(x)^2; \\sin(x)\\,y - \\sin^{2} x",
        "sin(x)^-1; (\\sin x)^{-1}",
        "x*2*3; x \\cdot 2 \\cdot 3",
        "2*(1/2); 2 \\cdot \\frac{1}{2}",
        "a - (b - c)*(-d); a - (b - c)\\,(-d)",
        "(-x)^(1/3); (-x)^{1/3}",
        "2.5e-7*ω; 2.5\\times 10^{-7} \\omega",
        "a_b_c; a_{{\\text{b}\\_\\text{c}}}",
      })
  void formulasLookAsInATextbook(String formula, String latex) {
    assertEquals(latex, new Latex(6).of(Parser.parse(formula)));
  }

  @Test
  void aModelsNameStaysText() {
    String latex = Model.named("5% $x$ \\end{aligned} <b>").equation("x", "-x").build().latex();
    assertTrue(
        latex.contains(
            "\\text{5}\\%\\text{ }\\$\\text{x}\\$\\text{ }\\backslash{}\\text{end}\\{\\text{aligned}\\}\\text{ }{<}\\text{b}{>}"),
        latex);
  }

  @Test
  void aLongModelIsFoldedWithACount() {
    String latex = Model.named("ring").ring("u", 100, "u[i-1] - u[i]*cos(t)").build().latex();
    assertTrue(latex.contains("\\dot{u}_{24} &=") && latex.contains("76 more equations"), latex);
  }

  @Test
  void anAveragedSystemShowsItsEquationsOrWhyItCannot() {
    String pendulum = Averaging.of(FormulaModels.reference("kapitza")).order(3).build().latex();
    assertTrue(
        pendulum.contains("\\dot{v} &= -0.1 v - \\sin \\theta - 2 \\sin \\theta \\cos \\theta"),
        pendulum);
    assertTrue(
        Averaging.of(FormulaModels.reference("reactor"))
            .build()
            .latex()
            .contains("no closed formulas"));
  }
}
