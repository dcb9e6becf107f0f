package org.lieavg.internal.symbolic.compile;

import java.util.List;
import java.util.Map;
import org.lieavg.internal.numerics.integrate.Jacobian;

/** Where the nonzero entries of a Jacobian lie, in the order in which compiled code writes them. */
public final class Sparsity {
  private final int[] rows;
  private final int[] columns;

  public Sparsity(List<? extends Map<Integer, ?>> matrix) {
    columns = matrix.stream().flatMap(row -> row.keySet().stream()).mapToInt(j -> j).toArray();
    rows = new int[columns.length];
    for (int i = 0, k = 0; i < matrix.size(); i++) {
      for (int n = matrix.get(i).size(); n > 0; n--) {
        rows[k++] = i;
      }
    }
  }

  public static <E> List<E> entries(List<Map<Integer, E>> matrix) {
    return matrix.stream().flatMap(row -> row.values().stream()).toList();
  }

  public Jacobian with(VectorFunction entries) {
    return jacobian(rows, columns, entries);
  }

  public static Jacobian jacobian(int[] rows, int[] columns, VectorFunction entries) {
    return new Jacobian() {
      @Override
      public int[] rows() {
        return rows;
      }

      @Override
      public int[] columns() {
        return columns;
      }

      @Override
      public void values(double t, double[] x, double[] out) {
        entries.apply(t, x, out);
      }
    };
  }
}
