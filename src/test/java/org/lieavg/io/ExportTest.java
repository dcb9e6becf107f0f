package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Formula;
import org.lieavg.averaging.FormulaModels;
import org.lieavg.averaging.Formulas;
import org.lieavg.model.Model;

class ExportTest {
  @Test
  void textIsCompleteAndReadsBackAsAModel() {
    Formulas formulas = Averaging.of(FormulaModels.duffing().build()).order(4).formulas();
    Model.Builder builder = Model.named("read back");
    for (Map.Entry<String, Double> parameter : formulas.parameters().entrySet()) {
      builder = builder.parameter(parameter.getKey(), parameter.getValue());
    }
    for (String line :
        Export.text(formulas).lines().filter(text -> !text.startsWith("#")).toList()) {
      builder = builder.equation(line.substring(0, 1), line.substring("u' = ".length()));
    }
    assertArrayEquals(
        formulas.field().value(0, 0.4, 0.9), builder.build().rates(0, 0.4, 0.9), 1e-14);
  }

  @Test
  void aRenamedParameterTakesNoOtherOnesName() {
    Model model =
        Model.named("names")
            .parameter("ω", 1)
            .parameter("omega", 2)
            .parameter("lambda", 3)
            .parameter("lambda_", 4)
            .equation("x", "(ω + omega*x + lambda*x^2 + lambda_*x^3)*cos(t)^2")
            .build();
    String module = Export.python(Averaging.of(model).order(1).formulas());
    for (String part :
        List.of(
            " omega=2.0",
            " omega_=1.0",
            " lambda_=4.0",
            " lambda__=3.0",
            "# omega_ is the parameter <GREEK SMALL LETTER OMEGA>.")) {
      assertTrue(module.contains(part), module);
    }
  }

  @Test
  void latexIsFoldedForTheScreenOnly() {
    Formula field = Averaging.of(FormulaModels.duffing().build()).order(4).formulas().field();
    assertEquals(field.size(), terms(Export.latex(field)));
    Matcher hidden = Pattern.compile("(\\d+) more terms").matcher(field.latex());
    int counted = hidden.results().mapToInt(match -> Integer.parseInt(match.group(1))).sum();
    assertTrue(counted > 0);
    assertEquals(field.size(), terms(field.latex()) + counted);
  }

  @Test
  void aPullbackTooLargeForXppautIsLeftOutWithANote() {
    Model ring = Model.named("ring").ring("u", 700, "u[i-1]*cos(t)^2").build();
    String text = Export.ode(Averaging.of(ring).formulas());
    assertTrue(text.contains("The pullback is left out"));
    assertEquals(ring.states(), OdeFile.parse(text).states());
  }

  /** Every term of this field is a fraction. */
  private static int terms(String latex) {
    return latex.split("\\\\frac", -1).length - 1;
  }
}
