package org.lieavg.internal.solving.flow;

import java.util.Arrays;
import org.lieavg.internal.numerics.integrate.Feedback;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.symbolic.compile.Sparsity;

/** x' = Y(t, x) together with M' = DY·M. The state is x and then some columns of M. */
final class Variational implements Ode {
  private final Ode ode;
  private final int n;
  private final int count;
  private final Jacobian jacobian;
  private final int[] rows;
  private final int[] columns;
  private final double[] entries;

  /** The system must read and write only the first entries of the arrays that it is given. */
  Variational(Ode ode, int count) {
    this.count = count;
    this.ode = ode;
    n = ode.dimension();
    jacobian = Jacobian.of(ode);
    rows = jacobian.rows();
    columns = jacobian.columns();
    entries = new double[rows.length];
  }

  @Override
  public int dimension() {
    return n * (1 + count);
  }

  @Override
  public void rates(double t, double[] y, double[] out) {
    ode.rates(t, y, out);
    jacobian.values(t, y, entries);
    Arrays.fill(out, n, out.length, 0);
    for (int offset = n; offset < out.length; offset += n) {
      for (int k = 0; k < entries.length; k++) {
        out[offset + rows[k]] += entries[k] * y[offset + columns[k]];
      }
    }
  }

  /** Each column is fed as the state is. */
  Feedback feedback(Feedback own) {
    int[][] sources = new int[dimension()][];
    Arrays.setAll(
        sources, k -> Arrays.stream(own.sources()[k % n]).map(j -> k / n * n + j).toArray());
    return new Feedback(sources);
  }

  /** DY on each diagonal block. The coupling to x is left out, as Newton's iteration allows. */
  @Override
  public Jacobian jacobian() {
    int size = entries.length;
    int[] allRows = new int[size * (count + 1)];
    int[] allColumns = new int[allRows.length];
    for (int k = 0; k < allRows.length; k++) {
      allRows[k] = k / size * n + rows[k % size];
      allColumns[k] = k / size * n + columns[k % size];
    }
    return Sparsity.jacobian(
        allRows,
        allColumns,
        (t, y, out) -> {
          jacobian.values(t, y, out);
          for (int block = 1; block <= count; block++) {
            System.arraycopy(out, 0, out, block * size, size);
          }
        });
  }
}
