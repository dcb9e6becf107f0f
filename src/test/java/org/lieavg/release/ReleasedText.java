package org.lieavg.release;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.regex.Pattern;

/** Compares CSV with the released version's: the layout exactly, and numbers by value. */
final class ReleasedText {
  private static final double TOLERANCE = 2e-6;

  private static final Pattern NUMBER =
      Pattern.compile("(?<![\\w.])(?:(?<=[,\\[])-)?\\d+(?:\\.\\d+)?(?:[eE]-?\\d+)?");

  private ReleasedText() {}

  static void assertSameLayoutAndValues(String released, String now) {
    assertEquals(layout(released), layout(now), now);
    double[] expected = numbers(released);
    double[] actual = numbers(now);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], actual[i], TOLERANCE * Math.max(1, Math.abs(expected[i])), now);
    }
  }

  private static String layout(String text) {
    return NUMBER.matcher(text.replace("\r\n", "\n")).replaceAll("#");
  }

  private static double[] numbers(String text) {
    return NUMBER.matcher(text).results().mapToDouble(n -> Double.parseDouble(n.group())).toArray();
  }
}
