package org.lieavg.internal.chart.draw;

import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.chart.figure.Scale;

/** Chooses the points of a long series that are enough to draw it. Peaks and gaps always stay. */
final class Thinning {
  /** Columns across a panel: about two to a pixel. */
  private static final int COLUMNS = 1200;

  private static final int SHORT = 4 * COLUMNS;
  private static final int CURVE_POINTS = 40_000;
  private static final int CHUNK = 512;

  /** The points, with the axes' ends at 0 and 1. */
  private final double[] u;

  private final double[] v;
  private final BitSet kept = new BitSet();

  private Thinning(double[] u, double[] v) {
    this.u = u;
    this.v = v;
  }

  /** The indices to draw, in order. */
  static int[] indices(double[] x, double[] y, Scale across, Scale up, String mode) {
    Thinning points = new Thinning(unit(x, across), unit(y, up));
    boolean lines = mode.contains("lines");
    boolean monotone = lines && points.monotone();
    // Leaving out what a zoom hides also lets the upright axis fit what it shows.
    int first = 0;
    int last = x.length - 1;
    if (monotone && across.bounded()) {
      while (first + 1 < last && points.beyond(first, first + 1)) {
        first++;
      }
      while (last - 1 > first && points.beyond(last, last - 1)) {
        last--;
      }
    }
    if (last - first < SHORT) {
      return IntStream.rangeClosed(first, last).toArray();
    }
    if (mode.contains("markers")) {
      points.keepOnePerCell(first, last);
    }
    if (lines) {
      points.keepLines(first, last, monotone);
    }
    points.keepExtremes(points.u, first, last);
    points.keepExtremes(points.v, first, last);
    return points.kept.stream().toArray();
  }

  private static double[] unit(double[] values, Scale scale) {
    double[] measures = Arrays.stream(values).map(scale::measure).toArray();
    var extent = Arrays.stream(measures).filter(Double::isFinite).summaryStatistics();
    double from = scale.bounded() ? scale.measure(scale.from()) : extent.getMin();
    double to = scale.bounded() ? scale.measure(scale.to()) : extent.getMax();
    double half = to == from ? 1 : to / 2 - from / 2;
    Arrays.setAll(measures, i -> (measures[i] / 2 - from / 2) / half);
    return measures;
  }

  private boolean hidden(int i) {
    return !(u[i] >= 0 && u[i] <= 1);
  }

  /** Whether both points lie past the same end of the level axis. */
  private boolean beyond(int i, int j) {
    return Math.max(u[i], u[j]) < 0 || Math.min(u[i], u[j]) > 1;
  }

  private boolean shows(int i) {
    return Double.isFinite(u[i]) && Double.isFinite(v[i]);
  }

  private boolean monotone() {
    boolean rises = false;
    boolean falls = false;
    double previous = Double.NaN;
    for (double next : u) {
      rises |= next > previous;
      falls |= next < previous;
      previous = Double.isFinite(next) ? next : previous;
    }
    return !(rises && falls);
  }

  private void keepLines(int first, int last, boolean monotone) {
    BitSet markers = (BitSet) kept.clone();
    // A curve that winds many times gets a coarser tolerance, but never above two pixels.
    for (double tolerance = 0.25 / COLUMNS; ; tolerance *= 2) {
      for (int start = first; start <= last; start++) {
        int end = start;
        while (end < last && shows(end + 1) == shows(start)) {
          end++;
        }
        if (!shows(start)) {
          kept.set(start);
        } else if (monotone) {
          keepColumns(start, end);
        } else {
          for (int a = start; a <= end; a += CHUNK) {
            Interrupts.check();
            keepBends(a, Math.min(end, a + CHUNK), tolerance);
          }
        }
        start = end;
      }
      if (monotone || kept.cardinality() <= CURVE_POINTS || tolerance > 3.0 / COLUMNS) {
        return;
      }
      kept.and(markers);
    }
  }

  /** The first, last, lowest and highest point of each column ink what all its points would. */
  private void keepColumns(int first, int last) {
    for (int start = first; start <= last; start++) {
      int end = start;
      while (end < last && Math.floor(u[end + 1] * COLUMNS) == Math.floor(u[start] * COLUMNS)) {
        end++;
      }
      kept.set(start);
      kept.set(end);
      keepExtremes(v, start, end);
      start = end;
    }
  }

  /** Douglas and Peucker's rule: split at the farthest point until none is far from its chord. */
  private void keepBends(int a, int b, double tolerance) {
    kept.set(a);
    kept.set(b);
    int farthest = -1;
    double most = tolerance * tolerance;
    for (int i = a + 1; i < b; i++) {
      double distance = Line2D.ptSegDistSq(u[a], v[a], u[b], v[b], u[i], v[i]);
      if (distance > most) {
        most = distance;
        farthest = i;
      }
    }
    if (farthest >= 0) {
      keepBends(a, farthest, tolerance);
      keepBends(farthest, b, tolerance);
    }
  }

  /** Cells are far smaller than a marker, so the one that stays hides those that go. */
  private void keepOnePerCell(int first, int last) {
    int side = COLUMNS / 3;
    BitSet taken = new BitSet();
    for (int i = first; i <= last; i++) {
      if (!hidden(i) && v[i] >= 0 && v[i] <= 1) {
        int cell = (int) (u[i] * side) * (side + 1) + (int) (v[i] * side);
        kept.set(i, !taken.get(cell));
        taken.set(cell);
      }
    }
  }

  private void keepExtremes(double[] values, int first, int last) {
    int lowest = -1;
    int highest = -1;
    for (int i = first; i <= last; i++) {
      if (shows(i)) {
        lowest = lowest < 0 || values[i] < values[lowest] ? i : lowest;
        highest = highest < 0 || values[i] > values[highest] ? i : highest;
      }
    }
    kept.set(lowest < 0 ? first : lowest);
    kept.set(highest < 0 ? first : highest);
  }
}
