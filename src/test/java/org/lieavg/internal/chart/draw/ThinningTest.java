package org.lieavg.internal.chart.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.chart.figure.Scale;

class ThinningTest {
  private static final Scale FREE = Scale.of("");
  private static final int N = 300_000;
  private final double[] t = IntStream.range(0, N).asDoubleStream().toArray();

  @Test
  void keepsEverySpikeAndGap() {
    Random random = new Random(2);
    double[] y = random.doubles(N).toArray();
    int[] special = IntStream.range(0, 90).map(k -> 3000 * k + random.nextInt(2000)).toArray();
    for (int k = 0; k < special.length; k++) {
      y[special[k]] = new double[] {2 + k, -1 - k, Double.NaN}[k % 3];
    }
    int[] kept = Thinning.indices(t, y, FREE, FREE, "lines");
    assertTrue(kept.length < 5200, kept.length + " points");
    for (int index : special) {
      assertTrue(Arrays.binarySearch(kept, index) >= 0, "point " + index);
    }
    assertEquals(0, kept[0]);
    assertEquals(N - 1, kept[kept.length - 1]);
  }

  @Test
  void aZoomHasEveryPointItShows() {
    int[] kept = Thinning.indices(t, t, FREE.range(1000, 3000), FREE, "lines");
    assertTrue(Arrays.equals(IntStream.rangeClosed(999, 3001).toArray(), kept));
  }

  @Test
  void aZoomBetweenTwoPointsKeepsTheirSegment() {
    double[] x = {0, 1, 2, 3, 4, 5};
    int[] kept = Thinning.indices(x, x, FREE.range(1.2, 1.8), FREE, "lines");
    assertTrue(Arrays.binarySearch(kept, 1) >= 0 && Arrays.binarySearch(kept, 2) >= 0);
  }

  @Test
  void aLogAxisKeepsItsEarlyDetail() {
    int[] kept = Thinning.indices(t, t, FREE.logarithmic(), FREE, "lines");
    assertEquals(50, kept[50]);
  }

  @Test
  void aWindingCurveStaysWithinAPixelOfItself() {
    double[] x = Arrays.stream(t).map(i -> i / N * Math.cos(i / 300)).toArray();
    double[] y = Arrays.stream(t).map(i -> i / N * Math.sin(i / 300)).toArray();
    int[] kept = Thinning.indices(x, y, FREE, FREE, "lines");
    assertTrue(kept.length < N / 10, kept.length + " points");
    for (int k = 1; k < kept.length; k++) {
      int a = kept[k - 1];
      int b = kept[k];
      for (int i = a; i < b; i++) {
        assertTrue(Line2D.ptSegDist(x[a], y[a], x[b], y[b], x[i], y[i]) < 2.0 / 720);
      }
    }
  }

  @Test
  void markersKeepTheLoneOnes() {
    double[] x = new Random(3).doubles(N, 0, 0.01).toArray();
    double[] y = new Random(4).doubles(N, 0, 0.01).toArray();
    x[7] = y[7] = 1;
    x[77_777] = y[77_777] = 0.5;
    int[] kept = Thinning.indices(x, y, FREE, FREE, "markers");
    assertTrue(kept.length < 100 && Arrays.binarySearch(kept, 77_777) >= 0);
  }
}
