package org.lieavg.internal.chart.figure;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.InputException;

/** CSS colours as ARGB, and the colour scale of heatmaps. */
public final class Colors {
  /** Viridis at equal steps: its lightness rises steadily, so it also reads in grey. */
  private static final int[] SCALE = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };

  private static final Map<String, Integer> NAMED =
      Map.ofEntries(
          Map.entry("black", 0x000000),
          Map.entry("white", 0xffffff),
          Map.entry("gray", 0x808080),
          Map.entry("grey", 0x808080),
          Map.entry("silver", 0xc0c0c0),
          Map.entry("red", 0xff0000),
          Map.entry("maroon", 0x800000),
          Map.entry("brown", 0xa52a2a),
          Map.entry("orange", 0xffa500),
          Map.entry("yellow", 0xffff00),
          Map.entry("olive", 0x808000),
          Map.entry("lime", 0x00ff00),
          Map.entry("green", 0x008000),
          Map.entry("teal", 0x008080),
          Map.entry("cyan", 0x00ffff),
          Map.entry("blue", 0x0000ff),
          Map.entry("navy", 0x000080),
          Map.entry("purple", 0x800080),
          Map.entry("magenta", 0xff00ff),
          Map.entry("pink", 0xffc0cb));
  private static final Pattern RGB =
      Pattern.compile("rgba?\\((\\d{1,3}),(\\d{1,3}),(\\d{1,3})(?:,(\\d*\\.?\\d+))?\\)");

  private Colors() {}

  public static String css(int color) {
    return color >>> 24 == 255
        ? "#" + Integer.toHexString(color).substring(2)
        : String.format(
            Locale.ROOT,
            "rgba(%d,%d,%d,%.3f)",
            color >> 16 & 255,
            color >> 8 & 255,
            color & 255,
            (color >>> 24) / 255.0);
  }

  /** The colour a share of the way along the scale. */
  public static int onScale(double share) {
    double place = Math.max(0, Math.min(1, share)) * (SCALE.length - 1);
    int i = Math.min((int) place, SCALE.length - 2);
    int color = 0xff000000;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = SCALE[i] >> shift & 255;
      int to = SCALE[i + 1] >> shift & 255;
      color |= (int) Math.round(from + (place - i) * (to - from)) << shift;
    }
    return color;
  }

  /** The colour, which must be one that is known. */
  public static int of(String color) {
    return parse(color)
        .orElseThrow(
            () ->
                new InputException(
                    "There is no colour '%s'. Write it as \"#0072b2\" or \"rgb(0,114,178)\", or take one of %s."
                        .formatted(color, String.join(", ", new TreeSet<>(NAMED.keySet())))));
  }

  public static Optional<Integer> parse(String color) {
    String css = color.toLowerCase(Locale.ROOT).replace(" ", "");
    if (css.matches("#(\\p{XDigit}{3}){1,2}")) {
      String digits = css.length() == 4 ? css.replaceAll("\\w", "$0$0") : css;
      return Optional.of(0xff000000 | Integer.parseInt(digits.substring(1), 16));
    }
    Matcher rgb = RGB.matcher(css);
    if (rgb.matches()) {
      int opaque = 0xff;
      for (int i = 1; i <= 3; i++) {
        opaque = opaque << 8 | Math.min(255, Integer.parseInt(rgb.group(i)));
      }
      return Optional.of(
          faded(opaque, rgb.group(4) == null ? 1 : Double.parseDouble(rgb.group(4))));
    }
    return Optional.ofNullable(NAMED.get(css)).map(named -> 0xff000000 | named);
  }

  public static int faded(int color, double opacity) {
    long alpha = Math.round((color >>> 24) * Math.max(0, Math.min(1, opacity)));
    return (int) alpha << 24 | color & 0xffffff;
  }
}
