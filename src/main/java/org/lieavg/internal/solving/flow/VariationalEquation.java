package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.symbolic.compile.Sparsity;

/** δx' = f_x·δx + f_p·δp along one step of a solution, for several variations side by side. */
final class VariationalEquation implements Ode {
  final StateSizes sizes;
  private final ModeField field;
  private final int n;

  /** The entries of one variation: δx, and then δp. */
  private final int width;

  private final int count;
  private final double[] x;
  private @Nullable FlowStep step;
  private double linearised;

  VariationalEquation(ForcedFlow flow, ModeField field, int width, int count) {
    this.field = field;
    this.width = width;
    this.count = count;
    n = flow.dimension();
    x = new double[n];
    // A variation by a parameter is driven by the solution, and has no digits below that one's. So
    // it is measured as the solution is, and has no troughs of its own.
    sizes =
        new StateSizes(
            width * count, width > n ? null : () -> flow.feedback().repeated(width, count));
  }

  void along(FlowStep next) {
    step = next;
    linearised = Double.NaN;
  }

  private void linearise(double t) {
    if (t != linearised) {
      field.linearise(Objects.requireNonNull(step).within(t, x), x);
      linearised = t;
    }
  }

  @Override
  public int dimension() {
    return width * count;
  }

  @Override
  public StateSizes sizes() {
    return sizes;
  }

  @Override
  public void rates(double t, double[] y, double[] out) {
    linearise(t);
    for (int offset = 0; offset < y.length; offset += width) {
      field.multiply(y, out, offset);
      Arrays.fill(out, offset + n, offset + width, 0);
    }
  }

  /** The system's own Jacobian in each diagonal block. */
  @Override
  public Jacobian jacobian() {
    Jacobian block = field.pattern();
    int size = block.rows().length;
    return Sparsity.jacobian(
        repeated(block.rows()),
        repeated(block.columns()),
        (t, y, out) -> {
          linearise(t);
          field.entries(out);
          for (int k = 1; k < count; k++) {
            System.arraycopy(out, 0, out, k * size, size);
          }
        });
  }

  private int[] repeated(int[] places) {
    return count == 1 && width == n
        ? places
        : IntStream.range(0, count * places.length)
            .map(e -> e / places.length * width + places[e % places.length])
            .toArray();
  }
}
