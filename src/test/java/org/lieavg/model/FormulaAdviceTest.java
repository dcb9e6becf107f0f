package org.lieavg.model;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.InputException;

/** What people write on paper, or in another language, leads to what a formula needs. */
class FormulaAdviceTest {
  private static final Model.Builder GROWTH =
      Model.named("growth").parameter("r", 0.5).parameter("omega", 6).parameter("beta", 1);

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      textBlock =
          """
          sin x => sin(x)
          -r*cos omega*t => cos(x)
          sin^2(t) => sin(t)^2
          r/cos^2 t => cos(t)^2
          sinx => sin(x)
          r*sin => sin(x)
          2 x => product with *
          sin(omegat) => omega*t
          e^(-x) => exp(-x)
          sin(ω*t) => Did you mean 'omega'?
          sin(𝜔*t) => Type it as ω
          η*x => Known names: r, omega, beta
          k*x => Known names: r, omega, beta
          x' = r*x => the right side alone
          dx/dt = r*x => the right side alone
          x'' + x => add a state
          x'' = -r*x' => add a state
          r*|x| => abs(x)
          r*x(t) => x alone
          x² => x^2
          pow(x, 2) => x^2
          √x => sqrt(x)
          t % 1 => mod(a, b)
          r*[1 - x] => round brackets
          \\omega*x => not LaTeX
          Math.sin(x) => Leave out the dot
          x.^2 => Leave out the dot
          """)
  void aFormulaIsRefusedWithItsMend(String formula, String mend) {
    assertHas(
        assertThrows(InputException.class, () -> GROWTH.equation("x", formula).build())
            .getMessage(),
        mend);
  }

  @Test
  void aStateIsNoParameter() {
    Model model = GROWTH.equation("x", "r*x").build();
    String message = assertThrows(InputException.class, () -> model.with("x", 0.3)).getMessage();
    assertHas(message, "initial(\"x\"", "from(");
    assertLacks(message, "Did you mean");
  }

  @Test
  void aModelShowsTheInitialValuesThatItHas() {
    Model.Builder two = GROWTH.equation("x", "y").equation("y", "-x").initial("x", "2*r");
    assertHas(two.build().with("r", 2).latex(), "x(0) = 4");
    assertLacks(two.build().latex(), "y(0)");
    assertHas(two.start(3).build().latex(), "x(3) = 1");
  }
}
