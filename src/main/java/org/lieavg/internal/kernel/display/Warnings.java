package org.lieavg.internal.kernel.display;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.Tabular;

/** Brings a result's warnings to the user even when the result itself is never shown. */
public final class Warnings {
  private static final int MAX_ELEMENTS = 1000;
  private static final int MAX_WARNINGS = 20;

  private Warnings() {}

  /** Prints the warnings of a result, or of the results in a collection, under a name if any. */
  public static void print(String name, @Nullable Object value) {
    List<?> all = value instanceof Tabular ? of(value) : withElements(value);
    String prefix = name.isEmpty() ? "Warning: " : "Warning (" + name + "): ";
    all.stream().limit(MAX_WARNINGS).forEach(warning -> System.err.println(prefix + warning));
    if (all.size() > MAX_WARNINGS) {
      System.err.println(prefix + "there are " + (all.size() - MAX_WARNINGS) + " more.");
    }
  }

  private static List<?> withElements(@Nullable Object value) {
    Object many = value instanceof Map<?, ?> map ? map.values() : value;
    // Only the JDK's collections: one written in a cell might never end.
    if (many instanceof Collection<?> elements && many.getClass().getClassLoader() == null) {
      return elements.stream().limit(MAX_ELEMENTS).flatMap(e -> of(e).stream()).distinct().toList();
    }
    return of(value);
  }

  private static List<?> of(@Nullable Object value) {
    if (value instanceof Tabular tabular) {
      try {
        return tabular.warnings();
      } catch (InputException e) {
        // Measurements that do not fold yet, and may once the next cell states their span.
        return List.of(String.valueOf(e.getMessage()));
      }
    } else if (value == null || !value.getClass().getName().startsWith("org.lieavg.")) {
      return List.of();
    }
    // Results without a table, such as a Report, have the method but no interface for it.
    try {
      Object warnings = value.getClass().getMethod("warnings").invoke(value);
      return warnings instanceof List<?> list ? list : List.of();
    } catch (ReflectiveOperationException e) {
      return List.of();
    }
  }
}
