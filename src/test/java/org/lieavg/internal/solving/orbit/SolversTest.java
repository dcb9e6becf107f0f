package org.lieavg.internal.solving.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.numerics.linear.Eigenvalues;
import org.lieavg.internal.numerics.linear.Floquet;
import org.lieavg.internal.numerics.linear.Multipliers;
import org.lieavg.internal.numerics.linear.Newton;
import org.lieavg.internal.numerics.linear.Residual;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Curve;
import org.lieavg.internal.solving.orbit.ArclengthContinuation.Node;
import org.lieavg.internal.solving.orbit.BifurcationSearch.Kind;

/** The solvers on plain functions, whose answers are known in closed form. */
class SolversTest {
  /** A field in complex arithmetic, so that a complex step gives its Jacobian to rounding. */
  private record Field(UnaryOperator<Complex[]> rates) implements OrbitEquation {
    @Override
    public Residual at(double[] x) {
      double[] real = new double[x.length];
      double[][] jacobian = new double[x.length][x.length];
      for (int j = 0; j < x.length; j++) {
        Complex[] moved = new Complex[x.length];
        for (int i = 0; i < x.length; i++) {
          moved[i] = new Complex(x[i], i == j ? 1e-40 : 0);
        }
        Complex[] value = rates.apply(moved);
        for (int i = 0; i < x.length; i++) {
          real[i] = value[i].getReal();
          jacobian[i][j] = value[i].getImaginary() * 1e40;
        }
      }
      return new Residual(real, Vectors.abs(x), v -> Vectors.times(jacobian, v));
    }

    @Override
    public Multipliers multipliers(double[] x) {
      return Multipliers.ofFlow(at(x).jacobian());
    }
  }

  private static Field scalar(UnaryOperator<Complex> rate) {
    return new Field(x -> new Complex[] {rate.apply(x[0])});
  }

  private static Newton.Outcome root(OrbitEquation equation, double... guess) {
    return Newton.solve(equation, guess, new double[guess.length]);
  }

  private static Complex cube(Complex x) {
    return x.multiply(x).multiply(x);
  }

  private static Curve follow(
      DoubleFunction<OrbitEquation> family, double[] x, double a, double b) {
    return new ArclengthContinuation(family, new BranchRange("p", a, b, 0.02), node -> null)
        .follow(root(family.apply(a), x), a, b);
  }

  private static List<Node> marks(
      DoubleFunction<OrbitEquation> family, double[] x, double a, double b) {
    Curve curve = follow(family, x, a, b);
    assertNull(curve.stop());
    return curve.nodes().stream().filter(node -> node.bifurcation() != null).toList();
  }

  private static void assertMark(Kind kind, double parameter, Node node) {
    assertEquals(kind, node.bifurcation());
    assertEquals(parameter, node.parameter(), 1e-7);
  }

  @Test
  void dampingReachesARootThatFullStepsOvershoot() {
    Newton.Outcome outcome = root(scalar(Complex::tanh), 3);
    assertTrue(outcome.found());
    assertEquals(0, outcome.x()[0], 1e-15);
  }

  @Test
  void aSmallValueIsNoRoot() {
    assertFalse(root(scalar(x -> x.negate().exp()), 3).found());
    assertFalse(root(scalar(x -> x.multiply(x).add(1e-6)), 1).found());
    assertFalse(root(scalar(x -> new Complex(1e-6)), 1).found());
  }

  @Test
  void aBoxYieldsEveryRootOnceAndInOrder() {
    Field sine = scalar(Complex::sin);
    List<Newton.Outcome> roots =
        BoxSearch.of(sine, x -> root(sine, x), new double[] {0}, new double[] {100}).roots();
    assertEquals(32, roots.size());
    for (int k = 0; k < 32; k++) {
      assertEquals(k * Math.PI, roots.get(k).x()[0], 1e-12);
    }
  }

  @Test
  void followsAnSCurveThroughBothFolds() {
    List<Node> folds =
        marks(p -> scalar(x -> x.subtract(cube(x)).add(p)), new double[] {-2}, -6, 6);
    assertEquals(2, folds.size());
    assertMark(Kind.FOLD, 2 / Math.sqrt(27), folds.get(0));
    assertMark(Kind.FOLD, -2 / Math.sqrt(27), folds.get(1));
    assertEquals(1 / Math.sqrt(3), folds.get(1).root().x()[0], 1e-7);
  }

  @Test
  void aPitchforkIsABranchPointAlongEitherBranch() {
    DoubleFunction<OrbitEquation> pitchfork = p -> scalar(x -> x.multiply(p).subtract(cube(x)));
    for (double start : new double[] {0, 1}) {
      List<Node> marks = marks(pitchfork, new double[] {start}, 1, -1);
      assertEquals(1, marks.size());
      assertMark(Kind.BRANCH_POINT, 0, marks.get(0));
    }
  }

  @Test
  void findsTheBrusselatorsHopfPoint() {
    DoubleFunction<OrbitEquation> brusselator =
        b ->
            new Field(
                x -> {
                  Complex turnover = x[0].multiply(x[0]).multiply(x[1]).subtract(x[0].multiply(b));
                  return new Complex[] {turnover.subtract(x[0]).add(1.5), turnover.negate()};
                });
    List<Node> marks = marks(brusselator, new double[] {1.5, 0}, 0, 8);
    assertEquals(1, marks.size());
    assertMark(Kind.TORUS, 1 + 1.5 * 1.5, marks.get(0));
  }

  @Test
  void aBranchThatLeavesForInfinitySaysSo() {
    DoubleFunction<OrbitEquation> hyperbola = p -> scalar(x -> x.multiply(p).subtract(1));
    Curve curve = follow(hyperbola, new double[] {1}, 1, -1);
    assertEquals("the orbit grows without bound", curve.stop());
  }

  @Test
  void aProductKeepsModesThatItsMatrixWouldLose() {
    Random random = new Random(3);
    int pieces = 40;
    List<RealMatrix> bases = new ArrayList<>();
    for (int k = 0; k < pieces; k++) {
      RealMatrix basis = MatrixUtils.createRealIdentityMatrix(4).scalarMultiply(3);
      for (int e = 0; e < 16; e++) {
        basis.addToEntry(e / 4, e % 4, random.nextDouble(-1, 1));
      }
      bases.add(basis);
    }
    double c = Math.exp(-1) * Math.cos(0.05);
    double s = Math.exp(-1) * Math.sin(0.05);
    RealMatrix core =
        MatrixUtils.createRealMatrix(
            new double[][] {{1.5, 0, 0, 0}, {0, c, -s, 0}, {0, s, c, 0}, {0, 0, 0, 0.01}});
    List<RealMatrix> factors = new ArrayList<>();
    for (int k = 0; k < pieces; k++) {
      factors.add(
          bases.get((k + 1) % pieces).multiply(core).multiply(MatrixUtils.inverse(bases.get(k))));
    }
    List<Complex> found =
        Floquet.of(factors.stream().map(RealMatrix::getData).toList()).logarithms();
    assertArrayEquals(
        new double[] {pieces * Math.log(1.5), -pieces, -pieces, pieces * Math.log(0.01)},
        found.stream().mapToDouble(Complex::getReal).toArray(),
        1e-9);
    assertArrayEquals(
        new double[] {0, 2, -2, 0},
        found.stream().mapToDouble(Complex::getImaginary).toArray(),
        1e-9);
  }

  @Test
  void eigenvaluesOfAwkwardMatrices() {
    List<Complex> scaled = Multipliers.ofFlow(new double[][] {{0, 1e-12}, {-4e12, 0}}).logarithms();
    assertEquals(2, scaled.get(0).getImaginary(), 1e-12);
    assertEquals("neutral", Multipliers.ofFlow(new double[][] {{0, 1}, {0, 0}}).stability());
    assertEquals("neutral", Multipliers.ofFlow(new double[2][2]).stability());
    List<Complex> slow =
        Multipliers.ofFlow(new double[][] {{0, 0, 1}, {1e-30, 0, 0}, {0, 1, 0}}).logarithms();
    assertEquals(1e-10, slow.get(0).getReal(), 1e-13);
    List<Complex> near =
        Eigenvalues.of(MatrixUtils.createRealMatrix(new double[][] {{1, 1e-8}, {-1e-8, 1}}));
    assertEquals(1e-8, Math.abs(near.get(0).getImaginary()), 1e-15);
  }
}
