package org.lieavg.support;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** Assertions on text that show the text when they fail. */
public final class Texts {
  private Texts() {}

  public static void assertHas(String text, String... parts) {
    for (String part : parts) {
      assertTrue(text.contains(part), () -> "No '" + part + "' in:\n" + start(text));
    }
  }

  public static void assertLacks(String text, String... parts) {
    for (String part : parts) {
      assertFalse(text.contains(part), () -> "'" + part + "' in:\n" + start(text));
    }
  }

  private static String start(String text) {
    return text.substring(0, Math.min(text.length(), 4000));
  }
}
