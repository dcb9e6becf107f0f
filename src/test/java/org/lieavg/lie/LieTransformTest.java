package org.lieavg.lie;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.InputException;

class LieTransformTest {
  private static final List<String> PLANE = List.of("x", "y");
  private static final List<String> FACTORS =
      List.of(
          "x",
          "y",
          "x",
          "y",
          "sin(x)",
          "cos(x)",
          "1/y",
          "exp(x*y)",
          "k",
          "cos(t)",
          "1/(2 + x)",
          "sqrt(y)");

  private static VectorField random(Random random) {
    Supplier<String> factor = () -> FACTORS.get(random.nextInt(FACTORS.size()));
    Supplier<String> term = () -> random.nextInt(1, 9) + "/7*" + factor.get() + "*" + factor.get();
    return VectorField.of(PLANE, term.get() + " - " + term.get(), term.get() + " + " + term.get());
  }

  @Test
  void theBracketObeysJacobisIdentityExactly() {
    Random random = new Random(7);
    for (int trial = 0; trial < 25; trial++) {
      VectorField a = random(random);
      VectorField b = random(random);
      VectorField c = random(random);
      VectorField two = a.bracket(b.bracket(c)).plus(b.bracket(c.bracket(a)));
      assertFalse(two.isZero());
      assertTrue(two.plus(c.bracket(a.bracket(b))).isZero(), a + "\n" + b + "\n" + c);
    }
  }

  @Test
  void theBracketHasThePapersSign() {
    VectorField bracket =
        VectorField.of(PLANE, "1", "0").bracket(VectorField.of(PLANE, "k*x^2", "sin(x)"));
    assertEquals("x' = 2*k*x\ny' = cos(x)", bracket.toString());
    assertArrayEquals(new double[] {6, Math.cos(1)}, bracket.with("k", 3).value(0, 1, 2));
  }

  @Test
  void aPullbackSolvesItsDefiningEquation() {
    // DΦ(z) B(z) = A(τ, Φ(z)), up to the order, here at τ = 0.02.
    VectorField h0 = VectorField.of(PLANE, "sin(y)", "x*y*cos(t)");
    VectorField h1 = VectorField.of(PLANE, "x^2", "1");
    VectorField a0 = VectorField.of(PLANE, "y", "-sin(x)");
    VectorField a1 = VectorField.of(PLANE, "x*y", "y");
    List<VectorField> terms = LieTransform.by(h0, h1).order(5).terms(a0, a1);
    LieTransform scaled = LieTransform.by(h0.times("0.02"), h1.times("0.02^2")).order(5);
    VectorField pullback = scaled.pullback(a0, a1.times("0.02"));
    assertTrue(
        IntStream.rangeClosed(0, 5)
            .mapToObj(m -> terms.get(m).times("-0.02^" + m))
            .reduce(pullback, VectorField::plus)
            .isZero());
    double[] b = pullback.value(1, 0.7, 0.4);
    VectorField flow = scaled.flow();
    double h = 1e-5;
    double[] ahead = flow.value(1, 0.7 + h * b[0], 0.4 + h * b[1]);
    double[] behind = flow.value(1, 0.7 - h * b[0], 0.4 - h * b[1]);
    assertArrayEquals(
        a0.plus(a1.times("0.02")).value(1, flow.value(1, 0.7, 0.4)),
        new double[] {(ahead[0] - behind[0]) / (2 * h), (ahead[1] - behind[1]) / (2 * h)},
        1e-9);
  }

  @Test
  void theFlowOfXSquaredIsGeometric() {
    List<String> line = List.of("x");
    LieTransform transform = LieTransform.by(VectorField.of(line, "c*x^2")).order(3);
    assertEquals("x + c*x^2 + c^2*x^3 + c^3*x^4", transform.flow().component("x"));
    assertEquals(
        "1 - 2*c*x + c^2*x^2", transform.pullback(VectorField.of(line, "1")).component("x"));
  }

  @Test
  void mistakesAreRefused() {
    VectorField field = VectorField.of(PLANE, "y/k", "x");
    assertThrows(InputException.class, () -> field.value(0, 1, 2));
    assertThrows(InputException.class, () -> field.with("k", 0));
    assertThrows(InputException.class, () -> field.with("kk", 1));
    assertThrows(InputException.class, () -> field.with("k", 1).with("k", 2));
    assertTrue(field.times("c").bracket(field).with("k", 2).with("c", 3).isZero());
    assertThrows(
        InputException.class, () -> field.bracket(VectorField.of(List.of("y", "x"), "1", "1")));
    assertThrows(InputException.class, () -> VectorField.of(PLANE, "x"));
    assertThrows(InputException.class, () -> VectorField.of(PLANE, "f(x)", "y"));
  }
}
