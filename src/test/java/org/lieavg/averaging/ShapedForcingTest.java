package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Exact.assertSame;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Separation;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.model.Model;

class ShapedForcingTest {
  private static final double[] Z = {0.7, -0.4};

  private static Model forced(String forcing) {
    return Model.named("forced")
        .parameter("e", 0.4)
        .parameter("a", 0.3)
        .parameter("b", 0.45)
        .parameter("T", 1)
        .equation("x", "e*(y - (" + forcing + ")*x*y)")
        .equation("y", "e*((" + forcing + ")*(1 + x) - y - x^2)")
        .initial("x", Z[0])
        .initial("y", Z[1])
        .build();
  }

  /** Formulas and a numeric system, both made once, against quadrature at other values. */
  private static void assertHoldsElsewhere(Model model, int order, Gauge gauge) {
    Map<String, Double> values = Map.of("a", 0.27, "b", 0.49, "T", 1.05);
    Formulas formulas = Averaging.of(model).order(order).gauge(gauge).formulas();
    assertEquals(model.parameters().keySet(), formulas.parameters().keySet());
    AveragedSystem open =
        Averaging.of(model).order(order).gauge(gauge).build().with("a", 0.31).with("b", 0.49);
    Model other = model.with("a", 0.27).with("b", 0.49).with("T", 1.05);
    AveragedSystem fresh = Averaging.of(other).order(order).gauge(gauge).build();
    open = open.with("T", 1.05).with("a", 0.27);
    assertArrayEquals(fresh.rates(Z), at(formulas.field(), values).value(0, Z), 1e-12);
    assertArrayEquals(fresh.rates(Z), open.rates(Z), 1e-12);
    for (double t = -0.33; t < 1.5; t += 0.17) {
      double[] x = Z.clone();
      double[] z = Z.clone();
      for (int k = 1; k <= order; k++) {
        double[] direct = at(formulas.corrector(k), values).value(t, Z);
        double[] inverse = at(formulas.inverse(k), values).value(t, Z);
        Arrays.setAll(x, i -> x[i] + direct[i]);
        Arrays.setAll(z, i -> z[i] + inverse[i]);
      }
      assertArrayEquals(fresh.pullback(t, Z), x, 1e-12);
      assertArrayEquals(fresh.inverse(t, Z), z, 1e-12);
      assertArrayEquals(x, open.pullback(t, Z), 1e-12);
    }
  }

  private static Formula at(Formula formula, Map<String, Double> values) {
    Formula moved = formula;
    for (Map.Entry<String, Double> value : values.entrySet()) {
      moved = moved.with(value.getKey(), value.getValue());
    }
    return moved;
  }

  @Test
  void aBoostConverterReadsAsInATextbook() {
    Model boost =
        Model.named("boost")
            .parameter("D", 0.6)
            .parameter("T", 1e-5)
            .parameter("L", 1e-4)
            .parameter("C", 1e-4)
            .equation("i", "(12 - (1 - heav(D*T - mod(t, T)))*v)/L")
            .equation("v", "((1 - heav(D*T - mod(t, T)))*i - v/10)/C")
            .build();
    Formulas formulas = Averaging.of(boost).formulas();
    assertTrue(formulas.isExact());
    assertSame("12/L - (1 - D)*v/L", formulas.field().component("i"));
    assertTrue(formulas.warnings().get(0).contains("0 <= D, D <= 1"), formulas.warnings().get(0));
    assertThrows(InputException.class, () -> formulas.field().with("D", 1.2).value(0, 1, 1));
    assertSame(
        "12/L - (1 - D)*v/L", Averaging.of(boost.with("D", 1)).formulas().field().component("i"));
    assertEquals(3, Averaging.of(boost).through("T", 2).formulas().order());
    assertThrows(InputException.class, () -> Averaging.of(boost).through("D", 2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "heav(a*T - mod(t, T))",
        "if(mod(t, T) > a & mod(t, T) <= b)then(2)else(-1)",
        "heav(b - mod(t/T - a - 0.5, 1))/b",
        "max(0, a - abs(t/T - flr(t/T) - b))",
        "min(1, mod(t, T)/a)^2 + b*sign(mod(2*t/T, 1) - a)",
        "exp(b*(mod(t, a + T) < a))",
        "a*mod(t, T)"
      })
  void theEndsOfPiecesStaySymbols(String forcing) {
    assertHoldsElsewhere(forced(forcing), 3, Gauge.ZERO_MEAN);
    assertHoldsElsewhere(forced(forcing), 2, Gauge.STROBOSCOPIC);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cos(9*a*sin(2*pi*t/T))",
        "sin(4*pi*t/T - 5*a*cos(2*pi*t/T) + b)",
        "cos(2*pi*t/T)*sin(a*sin(2*pi*t/T))*cos(b*sin(2*pi*t/T))",
        "cos(x + a*cos(2*pi*t/T))^2"
      })
  void aDepthOfModulationStaysASymbolAtOrderOne(String forcing) {
    for (Gauge gauge : Gauge.values()) {
      assertHoldsElsewhere(forced(forcing), 1, gauge);
    }
    assertFalse(Averaging.of(forced(forcing)).order(2).formulas().parameters().containsKey("a"));
  }

  @Test
  void theMeanOfAModulatedPhaseIsABesselFunction() {
    Model model = Model.named("m").parameter("a", 1).equation("x", "-sin(x + a*sin(t))").build();
    Formulas formulas = Averaging.of(model).formulas();
    assertEquals("-besselj(0, a)*sin(x)", formulas.field().component("x"));
    assertTrue(formulas.latex().contains("J_{0}"));
    // The tenth zero of J0.
    assertEquals(0, formulas.field().with("a", 30.634606468431976).value(0, 1)[0], 1e-14);
    assertThrows(InputException.class, () -> formulas.corrector(1).with("a", 30).value(0, 1));
    assertEquals(
        -0.7651976865579666 * Math.sin(1), formulas.field().toModel().rates(0, 1)[0], 1e-14);
  }

  @ParameterizedTest
  @CsvSource({
    "'heav(a - mod(t, 1))', 1",
    "'heav(a - mod(t, 1))', 2",
    "'max(0, b - mod(t, 1))', 3",
    "cos(a*sin(5*t)), 1"
  })
  void theDefectFallsOneOrderBeyondTheFormulas(String forcing, int order) {
    Model model = forced(forcing);
    assertEquals(
        order + 1, Defects.order(model, Averaging.of(model).order(order).formulas(), 0.1, Z), 0.1);
  }

  @Test
  void aSweepKeepsAnEndOpenUntilItPassesAnother() {
    Model model = forced("heav(a - mod(t, 1)) + 2*heav(b - mod(t, 1))");
    Separation parts =
        Separation.of(
            Internals.of(model).form(), model.parameters(), Set.of("a"), Mode.DECIMAL, Expr.ONE, 3);
    assertEquals(Set.of("a"), parts.open());
    assertEquals("a <= 0.45, 0 <= a", parts.conditions(true).toString());
    Averaged open = Averaged.of(Internals.of(model), new Truncation(3, 3, false), Set.of("a"));
    for (double a : List.of(0.0, 0.1, 0.45, 0.7, 1.0, 1.5)) {
      AveragedSystem moved = Internals.wrap(AveragedSystem.class, open.with(Map.of("a", a)));
      AveragedSystem fresh = Averaging.of(model.with("a", a)).order(3).build();

      assertArrayEquals(
          Pullback.of(fresh).until(200).every(0.01).solve().last(),
          Pullback.of(moved).until(200).every(0.01).solve().last(),
          1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "heav(sin(2*pi*t) - a)",
        "heav(a - mod(t, 1))*cos(2*pi*t)",
        "heav(10*a - flr(10*mod(t, 1)))",
        "heav(0.1 - mod(t, a)) + heav(0.1 - mod(t, 0.6))"
      })
  void whatHasNoSuchFormulaKeepsItsValue(String forcing) {
    Model model = forced(forcing);
    Formulas formulas = Averaging.of(model).order(2).formulas();
    assertTrue(formulas.warnings().get(0).contains("a = 0.3 only"), formulas.warnings().get(0));
    assertArrayEquals(
        Averaging.of(model).order(2).build().rates(Z), formulas.field().value(0, Z), 1e-12);
  }
}
