package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.averaging.Exact.assertSame;
import static org.lieavg.averaging.Exact.at;
import static org.lieavg.averaging.Exact.derivative;
import static org.lieavg.averaging.Exact.series;
import static org.lieavg.averaging.Exact.solve;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

/** Classical series, reproduced in rational arithmetic. Mathieu's are those of DLMF 28.6. */
class ClosedFormsTest {
  private static final Model MATHIEU =
      OdeFile.read("src/test/resources/reference/models/mathieu.ode");

  private static Model.Builder oscillator(String force) {
    return Model.named("oscillator")
        .parameter("eps", 0.1)
        .equation("x", "v")
        .equation("v", "-x + eps*" + force)
        .frame(Frame.amplitudePhase("x", "v", "1").named("A", "phi"));
  }

  private static String determinant(Formula field) {
    String x = field.component("x");
    String v = field.component("v");
    return derivative(x, "x")
        + "*"
        + derivative(v, "v")
        + " - "
        + derivative(x, "v")
        + "*"
        + derivative(v, "x");
  }

  @Test
  void mathieuA0IsWhereTheDeterminantVanishes() {
    String determinant = determinant(Averaging.of(MATHIEU).order(11).formulas().field());
    assertSame(
        "-q^2/2 + 7*q^4/128 - 29*q^6/2304", solve("a", "a - (" + determinant + ")", "0", "q", 6));
  }

  @Test
  void mathieuA1AndB1ComeFromTheRotatingFrame() {
    Model turning = MATHIEU.toBuilder().frame(Frame.cartesian("x", "v", "1")).build();
    Formula field = Averaging.of(turning).order(5).formulas().field();
    String a1 = "1 + q - q^2/8 - q^3/64 - q^4/1536 + 11*q^5/36864";
    assertSame(a1, solve("a", "a + 2*" + derivative(field.component("x_s"), "x_c"), "1", "q", 5));
    assertSame(
        at(a1, "q", "-q"),
        solve("a", "a - 2*" + derivative(field.component("x_c"), "x_s"), "1", "q", 5));
  }

  @Test
  void thePaulTrapHasItsSecularFrequency() {
    Formula field = Averaging.of(MATHIEU.with("a", 0)).order(11).formulas().symbolic("q").field();
    assertSame("q^2/2 + 25*q^4/128 + 1169*q^6/9216", series(determinant(field), "q", 6));
  }

  @Test
  void kapitzasPendulumStandsUp() {
    Model pendulum =
        OdeFile.read("src/test/resources/reference/models/kapitza.ode").with("gamma", 0);
    Formulas formulas = Averaging.of(pendulum).order(3).formulas().symbolic("a", "w");
    assertEquals("0", formulas.term(3).component("theta"));
    assertEquals("-a^2*w^2/2*sin(theta)*cos(theta)", formulas.term(3).component("v"));
    assertSame(
        "1 - a^2*w^2/2", at(derivative(formulas.field().component("v"), "theta"), "theta", "pi"));
  }

  @Test
  void duffingsFrequencyDependsOnTheAmplitude() {
    Formulas mean = Averaging.of(oscillator("(-x^3)").build()).order(3).formulas();
    String amplitude = at("A" + terms(mean::inverse, "A", 3), "A", "1", "phi", "0", "t", "0");
    assertSame(
        "1 + 3*eps/8 - 21*eps^2/256 + 81*eps^3/2048",
        series("1 + " + at(mean.field().component("phi"), "A", amplitude), "eps", 3));
  }

  @Test
  void vanDerPolsCycleHasItsFrequencyAndHeight() {
    Formulas formulas =
        Averaging.of(oscillator("(1 - x^2)*v").build()).order(5).correctors(4).formulas();
    Formula field = formulas.field();
    String amplitude = solve("A", "A + (" + field.component("A") + ")/eps", "2", "eps", 4);
    assertSame(
        "1 - eps^2/16 + 17*eps^4/3072",
        series("1 + " + at(field.component("phi"), "A", amplitude), "eps", 4));
    // x is largest where the corrected phase is zero, and there it is the corrected amplitude.
    String lag =
        series(at(terms(formulas::corrector, "phi", 4), "A", amplitude, "t", "0"), "eps", 4);
    String phase = solve("phi", "-" + lag, "0", "eps", 4);
    String height =
        series(at("A" + terms(formulas::corrector, "A", 4), "A", amplitude, "t", "0"), "eps", 4);
    assertSame("2 + eps^2/96 - 1033*eps^4/552960", series(at(height, "phi", phase), "eps", 4));
  }

  private static String terms(IntFunction<Formula> term, String state, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(k -> " + (" + term.apply(k).component(state) + ")")
        .collect(Collectors.joining());
  }
}
