package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Exact.assertSame;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.InputException;
import org.lieavg.internal.cli.Run;
import org.lieavg.io.Export;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

class CompletePowersTest {
  private static Model.Builder oscillator(String force) {
    return Model.named("m")
        .parameter("q", 0.2)
        .parameter("a", 0)
        .parameter("w", 50)
        .equation("x", "v")
        .equation("v", force);
  }

  private static final Model PAUL = oscillator("2*q*cos(2*t)*x").build();
  private static final Model KAPITZA = oscillator("-(1 + q*w*cos(w*t))*sin(x)").build();

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(InputException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void thePaulTrapHasItsFourthPower() {
    Formula field = Averaging.of(PAUL).through("q", 4).formulas().field();
    String determinant =
        "-"
            + Exact.derivative(field.component("x"), "v")
            + "*"
            + Exact.derivative(field.component("v"), "x");
    assertSame("q^2/2 + 25*q^4/128", Exact.series(determinant, "q", 4));
    assertEquals(List.of(), field.collect("q").warnings());
    assertEquals(9, Averaging.of(PAUL).through("q", 4).build().order());
    assertRefused("cut off at q^4", () -> field.coefficient("q", 6));
  }

  @Test
  void aFixedOrderDoesNotPassOffAnIncompletePower() {
    Formulas fifth = Averaging.of(PAUL).order(5).formulas();
    assertRefused("orders up to 9", () -> fifth.field().coefficient("q", 4));
    assertSame("-x/2", fifth.field().coefficient("q", 2).component("v"));
    String note = "the powers from q^3 up are incomplete";
    for (Formula shown :
        List.of(
            fifth.field().collect("q"),
            fifth.field().truncate("q", 4),
            fifth.truncate("q", 4).field())) {
      assertTrue(shown.toString().contains(note), shown.toString());
      assertTrue(shown.latex().contains("incomplete"));
      assertTrue(Export.python(shown).contains(note));
    }
    assertTrue(Export.ode(fifth.truncate("q", 4)).contains("incomplete"));
    assertEquals(List.of(), fifth.field().collect("q").truncate("q", 2).warnings());
    assertEquals(List.of(), fifth.term(5).coefficient("q", 2).warnings());
    assertRefused("cut off at q^1", () -> fifth.truncate("q", 1).field().coefficient("q", 2));
  }

  @Test
  void aHighFrequencyCountsDownwards() {
    Formulas complete = Averaging.of(KAPITZA).through("w", -2).formulas();
    assertEquals(7, complete.order());
    assertNotEquals(0, complete.term(7).coefficient("w", -2).size());
    Formula third = Averaging.of(KAPITZA).order(3).formulas().field();
    assertRefused("orders up to 7", () -> third.coefficient("w", -2));
    assertSame("-sin(x) - q^2*sin(x)*cos(x)/2", third.coefficient("w", 0).component("v"));
    assertTrue(third.collect("w").toString().contains("from w^-1 down"));
  }

  @ParameterizedTest
  @CsvSource({
    "2*q*cos(2*t)*x, q, 3",
    "2*sqrt(q)*cos(2*t)*x - q*v, q, 1.5",
    "q^(1/3)*cos(t)*x^2, q, 1",
    "q*cos(t)*x^3 + q^2*sin(t)*v^2 - q*v, q, 2",
    "sin(q*v)*(1 + cos(t))/(1 + q) + q*x*cos(t), q, 2",
    "-(1 + q*w*cos(w*t))*sin(x) - v, w, -1",
    "-x^3 + sin(w*t)*x*v, w, -3"
  })
  void laterOrdersAddNothingToWhatIsKept(String force, String parameter, double power) {
    Model model = oscillator(force).build();
    for (Gauge gauge : Gauge.values()) {
      Formulas complete = Averaging.of(model).through(parameter, power).gauge(gauge).formulas();
      int order = complete.order();
      Formulas more = Averaging.of(model).order(order + 2).gauge(gauge).formulas();
      for (double p = power; p * power >= 0; p -= Math.signum(power) / 2) {
        for (String state : model.states()) {
          assertSame(
              more.field().coefficient(parameter, p).component(state),
              complete.field().coefficient(parameter, p).component(state));
        }
        assertEquals(0, more.corrector(order + 1).coefficient(parameter, p).size());
      }
      assertNotEquals(0, complete.field().size());
    }
  }

  @Test
  void aFieldThatIsAMultipleOfTheParameterNeedsOneOrderForEachPower() {
    assertEquals(3, Averaging.of(FormulaModels.detuned()).through("eps", 3).formulas().order());
    Model pendulum = oscillator("-sin(q*x)/q").frame(Frame.amplitudePhase("x", "v", "1")).build();
    assertEquals(2, Averaging.of(pendulum).through("q", 4).formulas().order());
  }

  @Test
  void theCommandLineTakesAPowerInPlaceOfAnOrder(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("paul.ode");
    Files.writeString(file, "par q=0.2,a=0\nx'=v\nv'=(2*q*cos(2*t)-a)*x\ndone\n");
    Run run = Run.of("average", file.toString(), "--through", "q=2");
    assertTrue(run.out().contains("order 5") && run.out().contains("q^2"), run.toString());
    assertTrue(Run.of("average", file.toString()).err().contains("Missing --order"));
    assertTrue(Run.of("average", file.toString(), "--through", "q").err().contains("equals sign"));
    assertEquals(
        2, Run.of("average", file.toString(), "--through", "q=2", "--order", "2").status());
  }

  @Test
  void whereNoOrderIsEnoughItSaysWhy() {
    Model mathieu = oscillator("(2*q*cos(2*t) - a)*x").build();
    Formulas general = Averaging.of(mathieu).through("q", 2).formulas();
    assertRefused("Make the other rates small too", general::field);
    assertEquals(5, general.symbolic("q").order());
    assertRefused("No order", () -> Averaging.of(mathieu.with("a", 0.1)).through("q", 2));
    Formula partial = Averaging.of(mathieu).order(3).formulas().field().coefficient("q", 2);
    assertTrue(partial.toString().contains("Every power of q may be incomplete"));
    assertFalse(partial.component("v").contains("q"));
    assertRefused("the highest is 24", () -> Averaging.of(PAUL).through("q", 12));
    assertRefused("no parameter 'p'", () -> Averaging.of(PAUL).through("p", 2));
    assertRefused("finite", () -> Averaging.of(PAUL).through("q", Double.NaN));
  }
}
