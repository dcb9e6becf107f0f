package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Exact.assertSame;
import static org.lieavg.averaging.FormulaModels.reference;
import static org.lieavg.support.Texts.assertHas;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lieavg.InputException;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

class FormulasTest {
  private static double[] sum(double[] start, int count, IntFunction<double[]> term) {
    double[] sum = start.clone();
    for (int k = 1; k <= count; k++) {
      double[] values = term.apply(k);
      Arrays.setAll(sum, i -> sum[i] + values[i]);
    }
    return sum;
  }

  private static Formula moved(Formula formula, Model model) {
    Formula result = formula;
    for (String name : formula.parameters().keySet()) {
      result = result.with(name, model.parameters().get(name));
    }
    return result;
  }

  @ParameterizedTest
  @EnumSource(Gauge.class)
  void formulasHoldAtOtherValuesOfTheirParameters(Gauge gauge) {
    Random random = new Random(3);
    for (Model model : FormulaModels.all()) {
      Formulas formulas = Averaging.of(model).order(2).correctors(3).gauge(gauge).formulas();
      assertEquals(model.parameters(), formulas.parameters(), model.name());
      Model other =
          model.parameters().entrySet().stream()
              .reduce(
                  model,
                  (m, p) -> m.with(p.getKey(), p.getValue() * random.nextDouble(0.8, 1.2)),
                  (a, b) -> b);
      AveragedSystem system = Averaging.of(other).order(2).correctors(3).gauge(gauge).build();
      double[] z = random.doubles(system.states().size(), 0.4, 1).toArray();
      double t = 1.37 * other.period();
      assertArrayEquals(
          system.rates(z), moved(formulas.field(), other).value(0, z), 1e-12, model.name());
      assertArrayEquals(
          system.term(2, z), moved(formulas.term(2), other).value(0, z), 1e-12, model.name());
      if (system.states().equals(model.states())) {
        assertArrayEquals(
            system.pullback(t, z),
            sum(z, 3, k -> moved(formulas.corrector(k), other).value(t, z)),
            1e-11,
            model.name());
        assertArrayEquals(
            system.inverse(t, z),
            sum(z, 3, k -> moved(formulas.inverse(k), other).value(t, z)),
            1e-11,
            model.name());
      }
    }
  }

  @Test
  void whatWasAssumedOfMeasuredForcingIsAmongTheWarnings() {
    Forcing unclosed = Forcing.of(new double[] {0, 0.5, 1}, new double[] {1, 2, 5});
    Model model = Model.named("m").period(1).forcing("S", unclosed).equation("x", "S*x").build();
    assertHas(Averaging.of(model).order(1).formulas().warnings().toString(), "the forcing jumps");
  }

  @Test
  void forcedDuffingReadsAsInATextbook() {
    Formulas formulas = Averaging.of(FormulaModels.duffing().build()).formulas();
    assertTrue(formulas.isExact());
    assertSame(
        "-gamma*u/2 + (omega0^2 - omega^2)*v/(2*omega) + 3*alpha*v*(u^2 + v^2)/(8*omega)",
        formulas.field().component("u"));
    assertEquals(
        "-a*w*sin(theta)*sin(w*t)",
        Averaging.of(reference("kapitza")).formulas().generator(0).component("v"));
  }

  @Test
  void forcedDuffingReachesOrderSixWithEveryParameterSymbolic() {
    Averaging sixth = Averaging.of(FormulaModels.duffing().build()).order(6);
    Formula term = sixth.formulas().term(6);
    assertArrayEquals(sixth.build().term(6, 0.9, -0.7), term.value(0, 0.9, -0.7), 1e-15);
    assertTrue(term.latex().contains("more terms"));
    assertTrue(term.toString().contains("more terms"));
  }

  @Test
  void someOrNoParametersCanBeSymbolic() {
    Formulas formulas = Averaging.of(reference("kapitza")).order(3).formulas();
    assertEquals("-w^2/1250*sin(theta)*cos(theta)", formulas.symbolic("w").term(3).component("v"));
    assertEquals("-2*sin(theta)*cos(theta)", formulas.symbolic().term(3).component("v"));
    assertEquals(
        "-8e-4*w^2*sin(theta)*cos(theta)", formulas.symbolic("w").decimal().term(3).component("v"));
    assertThrows(InputException.class, () -> formulas.symbolic("omega"));
    assertThrows(InputException.class, () -> formulas.term(4));
    assertThrows(InputException.class, () -> formulas.generator(3));
  }

  @Test
  void aParameterThatShapesTheForcingKeepsItsValueAndSaysSo() {
    Model pulse =
        Model.named("pulse")
            .parameter("h", 2)
            .parameter("width", 0.25)
            .equation("x", "h*heav(cos(2*pi*(t - width/2)) - cos(pi*width)) - x")
            .build();
    Formulas formulas = Averaging.of(pulse).formulas();
    assertFalse(formulas.isExact());
    assertEquals("0.25*h - x", formulas.field().component("x"));
    assertEquals(Set.of("h"), formulas.parameters().keySet());
    assertTrue(formulas.latex().contains("width = 0.25"), formulas.latex());
    assertThrows(InputException.class, () -> formulas.field().with("width", 0.5));
    // The integral of the pulse less its mean is a triangle wave between -3/32 and 3/32.
    Formula generator = formulas.generator(0);
    Table table = generator.functions();
    assertEquals(List.of("t", "f1"), table.columnNames());
    double factor = Double.parseDouble(generator.component("x").replace("*h*f1(t)", ""));
    assertEquals(-3.0 / 32, factor * table.doubleColumn("f1").get(0), 1e-14);
    assertEquals(3.0 / 32, factor * table.doubleColumn("f1").max(), 1e-14);
  }

  @Test
  void frequenciesThatAgreeByCoincidenceAreNotSymbolic() {
    Model tied =
        Model.named("tied")
            .parameter("p", 1)
            .parameter("q", 2)
            .equation("x", "x*cos(p*t)^2*cos(q*t)")
            .build();
    Formulas formulas = Averaging.of(tied).formulas();
    assertEquals("1/4*x", formulas.field().component("x"));
    assertTrue(formulas.warnings().get(0).contains("p = 1, q = 2"));
  }

  @Test
  void aModelThatDoesNotSeparateNamesTheTerm() {
    String message =
        assertThrows(
                InputException.class, () -> Averaging.of(reference("reactor")).formulas().field())
            .getMessage();
    assertTrue(message.contains("equation for c") && message.contains("exp("), message);
  }

  @Test
  void aTermThatDoesNotSeparateIsExpandedInASmallParameter() {
    Model pendulum =
        Model.named("pendulum")
            .parameter("eps", 0.1)
            .equation("x", "v")
            .equation("v", "-sin(eps*x)/eps")
            .frame(Frame.amplitudePhase("x", "v", "1"))
            .build();
    Formulas formulas = Averaging.of(pendulum).order(2).formulas().truncate("eps", 4);
    String amplitude =
        Exact.at(
            "A_x + " + formulas.inverse(1).component("A_x"), "A_x", "1", "phi_x", "0", "t", "0");
    // π/2K(sin ε/2), the frequency of a swing of ε radians.
    assertSame(
        "1 - eps^2/16 + eps^4/3072",
        Exact.series(
            "1 + " + Exact.at(formulas.field().component("phi_x"), "A_x", amplitude), "eps", 4));
    Averaging reactor = Averaging.of(reference("reactor").with("amp", 0.01)).order(2);
    assertArrayEquals(
        reactor.build().rates(0.8, 1.2),
        reactor.formulas().truncate("amp", 5).field().value(0, 0.8, 1.2),
        1e-12);
    assertThrows(InputException.class, () -> reactor.formulas().truncate("amp", 5).brackets(2));
    assertThrows(InputException.class, () -> reactor.formulas().truncate("k", 5).field());
  }

  @Test
  void decimalsLeaveNoTermsOfRoundingError() {
    for (Model model :
        List.of(FormulaModels.duffing().build(), FormulaModels.detuned().with("psi", 0))) {
      Formulas numbers = Averaging.of(model).order(4).formulas().symbolic();
      assertEquals(numbers.field().size(), numbers.decimal().field().size(), model.name());
    }
  }

  @Test
  void anglesThatAreFractionsOfPiGiveRoots() {
    Model shifted =
        Model.named("shifted").equation("x", "x*cos(t + pi/3)^2 + cos(t)*cos(t - pi/4)").build();
    assertEquals("sqrt(2)/4 + 1/2*x", Averaging.of(shifted).formulas().field().component("x"));
  }

  @Test
  void truncationGivesTheClassicalTheory() {
    Formulas all = Averaging.of(FormulaModels.detuned()).order(3).formulas();
    Formula first = all.truncate("eps", 1).field();
    assertSame("-eps*sin(phi_x - psi)/2", first.component("A_x"));
    assertSame(
        "-sigma + 3*A_x^2/8 - cos(phi_x - psi)/(2*A_x)",
        all.field().coefficient("eps", 1).component("phi_x"));
    Formula second = all.field().truncate("eps", 2);
    assertSame(second.component("phi_x"), all.truncate("eps", 2).field().component("phi_x"));
    assertSame(all.term(2).component("A_x"), all.term(2).collect("eps").component("A_x"));
    assertArrayEquals(
        second.with("eps", 0.2).value(0, 1, 2),
        second.toModel().with("eps", 0.2).rates(0, 1, 2),
        1e-15);
  }

  @Test
  void whatIsWrittenIsWhatIsEvaluated() {
    for (Model model : FormulaModels.all()) {
      Formulas formulas = Averaging.of(model).order(2).formulas();
      for (Formula formula :
          formulas.isExact()
              ? List.of(formulas.field(), formulas.inverse(2))
              : List.of(formulas.field())) {
        double[] z = new Random(6).doubles(formula.states().size(), 0.4, 1).toArray();
        Map<String, Double> point =
            NamedFormula.point(model.parameters(), 0.7, formula.states(), z);
        double[] written =
            formula.states().stream()
                .mapToDouble(
                    state -> Evaluator.value(Parser.parse(formula.component(state)), point))
                .toArray();
        assertArrayEquals(formula.value(0.7, z), written, 1e-13, model.name());
      }
    }
  }

  @Test
  void negativePowersAreNotLostByTruncatingEarly() {
    Formulas formulas = Averaging.of(reference("kapitza")).order(5).formulas();
    assertSame(
        formulas.field().truncate("w", 0).component("v"),
        formulas.truncate("w", 0).field().component("v"));
    assertTrue(formulas.truncate("w", 0).term(5).size() > 0);
  }

  @Test
  void aFormulaWithoutASeriesIsNotTruncated() {
    for (String factor :
        List.of("sqrt(eps + eps^2)", "log(eps*x)", "1/(eps + eps^2)", "abs(eps)")) {
      Model model =
          Model.named("m").parameter("eps", 0.1).equation("x", factor + "*x*cos(t)^2").build();
      assertThrows(
          InputException.class,
          () -> Averaging.of(model).formulas().field().truncate("eps", 0),
          factor);
    }
  }

  @ParameterizedTest
  @EnumSource(Gauge.class)
  void theWeightedBracketsAddUpToTheTerm(Gauge gauge) {
    for (Model model : FormulaModels.all()) {
      int order = model.name().equals("chemistry") ? 4 : 3;
      Formulas formulas = Averaging.of(model).order(order).correctors(0).gauge(gauge).formulas();
      List<String> states = formulas.field().states();
      double[] z = new Random(5).doubles(states.size(), 0.4, 1).toArray();
      Map<String, Double> point = NamedFormula.point(model.parameters(), 0, states, z);
      for (int k = 1; k <= order; k++) {
        double[] sum = new double[z.length];
        formulas
            .brackets(k)
            .table()
            .forEach(
                row ->
                    Arrays.setAll(
                        sum,
                        i ->
                            sum[i]
                                + row.getDouble("weight")
                                    * Evaluator.value(Parser.parse(row.getString(3 + i)), point)));
        assertArrayEquals(formulas.term(k).value(0, z), sum, 1e-12, model.name() + k);
      }
    }
  }

  @Test
  void theSecondOrderOfTheChemistryHasOneIntegral() {
    Table table = Averaging.of(reference("chemistry")).order(2).formulas().brackets(2).table();
    assertEquals(List.of("[X1, X2]"), table.stringColumn("bracket").asList());
    assertEquals("mean(z1*I(s1))", table.getString(0, "integral"));
    assertEquals(
        "1/2*mean(I(cos(w*t))^2)",
        Averaging.of(reference("kapitza"))
            .order(3)
            .formulas()
            .brackets(3)
            .table()
            .getString(0, "integral"));
  }

  @Test
  void coupledOscillatorsExchangeEnergyThroughTheirResonance() {
    Model pair =
        Model.named("1:2 resonance")
            .parameter("eps", 0.05)
            .parameter("w", 1)
            .equation("x", "v")
            .equation("v", "-w^2*x + eps*x*y")
            .equation("y", "u")
            .equation("u", "-4*w^2*y + eps*x^2")
            .frame(Frame.amplitudePhase("x", "v", "w").and(Frame.amplitudePhase("y", "u", "2*w")))
            .build();
    assertSame(
        "-eps*A_x*A_y*sin(2*phi_x - phi_y)/(4*w)",
        Averaging.of(pair).formulas().field().component("A_x"));
    assertArrayEquals(
        Direct.of(pair).from(1, 0, 0.5, 1).until(20).solve().last(),
        Pullback.of(Averaging.of(pair).order(3).build())
            .from(1, 0, 0.5, 1)
            .until(20)
            .estimate(false)
            .solve()
            .last(),
        1e-4);
  }

  @Test
  void trajectoriesInAFrameAreInTheUsersVariables() {
    Model.Builder subharmonic =
        FormulaModels.duffing()
            .parameter("omega", 3.05)
            .parameter("F", 0.1)
            .parameter("alpha", 0.05);
    Frame own =
        Frame.variables("r", "s")
            .where("x", "exp(r)*cos(omega*t/3 + s)")
            .where("v", "-exp(r)*sin(omega*t/3 + s)")
            .build();
    for (Frame frame :
        List.of(
            Frame.cartesian("x", "v", "omega/3"), Frame.amplitudePhase("x", "v", "omega/3"), own)) {
      Model model = subharmonic.frame(frame).build();
      double[] direct = Direct.of(model).until(20).every(1).solve().last();
      assertArrayEquals(
          direct,
          Pullback.of(Averaging.of(model).order(4).build())
              .until(20)
              .every(1)
              .estimate(false)
              .solve()
              .last(),
          1e-4);
    }
  }
}
