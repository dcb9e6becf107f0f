package org.lieavg.internal.numerics.linear;

/** Solves with the Jacobian J of a system at one point, for as many right sides as come. */
public interface LinearSolver {
  /** For the Jacobian at x, with a first idea of the unknowns' sizes. */
  static LinearSolver of(NonlinearSystem system, Residual residual, double[] x, double[] sizes) {
    double[] known = Vectors.larger(sizes, residual.sizes());
    if (system.matrixFree()) {
      return new KrylovSolver(
          residual.derivative(),
          system.preconditioner(x),
          VariableScaling.of(Vectors.larger(x, known)));
    }
    double[][] jacobian = residual.jacobian();
    double[] scale = VariableScaling.of(x, known, residual.value(), jacobian);
    return new DenseSolver(VariableScaling.similar(jacobian, scale), scale, system.noise());
  }

  /** By which each unknown is measured. */
  double[] scale();

  double[] solve(double[] right);

  /** The solver for J − shift·I. */
  LinearSolver shifted(double shift);

  /** Whether J is known to be singular. */
  boolean singular();

  /** The size of the part of a right side that no solution reaches. */
  double unreached(double[] right);

  /** The largest component, each measured by its scale. */
  default double size(double[] vector) {
    return Vectors.largest(Vectors.over(vector, scale()));
  }
}
