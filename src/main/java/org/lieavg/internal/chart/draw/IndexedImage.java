package org.lieavg.internal.chart.draw;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.Comparator;

/** A picture in at most 256 colours, whose PNG is a third of the size and quicker to write. */
final class IndexedImage {
  private static final int COLORS = 256;

  /** A colour on fewer dots is one of a smoothed edge, where a coarse match does not show. */
  private static final int EDGE = 400;

  /** Squares of the distances between colours that count as one: in areas, and on edges. */
  private static final int FINE = 24;

  private static final int COARSE = 1500;

  private IndexedImage() {}

  static BufferedImage of(BufferedImage picture) {
    int[] dots = ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
    Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
    for (int start = 0, end; start < dots.length; start = end) {
      end = endOfRun(dots, start);
      counts.addTo(dots[start], end - start);
    }
    int[] palette = palette(counts);
    var model =
        new IndexColorModel(8, palette.length, palette, 0, false, -1, DataBufferByte.TYPE_BYTE);
    var image =
        new BufferedImage(
            picture.getWidth(), picture.getHeight(), BufferedImage.TYPE_BYTE_INDEXED, model);
    byte[] indices = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    Int2IntOpenHashMap places = new Int2IntOpenHashMap();
    counts.keySet().forEach(color -> places.put(color, nearest(palette, palette.length, color)));
    for (int start = 0, end; start < dots.length; start = end) {
      end = endOfRun(dots, start);
      Arrays.fill(indices, start, end, (byte) places.get(dots[start]));
    }
    return image;
  }

  private static int endOfRun(int[] dots, int start) {
    int end = start + 1;
    while (end < dots.length && dots[end] == dots[start]) {
      end++;
    }
    return end;
  }

  /** The commonest colours that lie some way apart: as short a way as leaves room for them all. */
  private static int[] palette(Int2IntOpenHashMap counts) {
    int[] colors =
        counts
            .keySet()
            .intStream()
            .sorted()
            .boxed()
            .sorted(Comparator.comparingInt(color -> -counts.get((int) color)))
            .mapToInt(color -> color)
            .toArray();
    int[] palette = new int[COLORS + 1];
    for (int apart = FINE; ; apart *= 2) {
      int size = 0;
      for (int i = 0; i < colors.length && size <= COLORS; i++) {
        int least = counts.get(colors[i]) < EDGE ? Math.max(apart, COARSE) : apart;
        if (size == 0 || distance(palette[nearest(palette, size, colors[i])], colors[i]) > least) {
          palette[size++] = colors[i];
        }
      }
      if (size <= COLORS) {
        return Arrays.copyOf(palette, size);
      }
    }
  }

  private static int nearest(int[] palette, int size, int color) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < size; i++) {
      int distance = distance(palette[i], color);
      if (distance < least) {
        least = distance;
        best = i;
      }
    }
    return best;
  }

  private static int distance(int a, int b) {
    int red = (a >> 16 & 255) - (b >> 16 & 255);
    int green = (a >> 8 & 255) - (b >> 8 & 255);
    int blue = (a & 255) - (b & 255);
    return red * red + green * green + blue * blue;
  }
}
