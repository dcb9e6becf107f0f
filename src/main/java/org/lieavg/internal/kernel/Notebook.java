package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.explore.Explorer;
import org.lieavg.internal.kernel.magic.MagicCall;
import org.lieavg.internal.symbolic.expression.Printer;

/** The functions that every cell can call. Those that IJava has keep their names. */
public class Notebook {
  private static volatile @Nullable JavaKernel kernel;
  private static volatile String lastId = "";

  Notebook() {}

  static void attach(JavaKernel running) {
    kernel = running;
  }

  /** Whether a cell's value is only the id that {@link #display} returned, and so not to show. */
  static boolean isDisplayId(Object value) {
    return !lastId.isEmpty() && lastId.equals(value);
  }

  /**
   * Shows a value under the cell, in its usual form or as the given MIME types, and returns an id
   * for {@code updateDisplay}.
   */
  public static String display(@Nullable Object value, String... mimeTypes) {
    if (value instanceof Explorer explorer) {
      kernel().explore(explorer);
      lastId = UUID.randomUUID().toString();
      return lastId;
    }
    DisplayData data = render(value, mimeTypes);
    if (!data.hasDisplayId()) {
      data.setDisplayId(UUID.randomUUID().toString());
    }
    kernel().output().publish("display_data", data);
    lastId = data.getDisplayId();
    return data.getDisplayId();
  }

  /** Shows a value in place of an earlier display, even one under another cell. */
  public static void updateDisplay(String id, @Nullable Object value, String... mimeTypes) {
    DisplayData data = render(value, mimeTypes);
    data.setDisplayId(id);
    kernel().output().publish("update_display_data", data);
  }

  /** A value as it would be shown. End a cell with it, or pass it to {@code display}. */
  public static DisplayData render(@Nullable Object value, String... mimeTypes) {
    return kernel().displays().render(value, mimeTypes);
  }

  /** Prints values on one line, with spaces between them. An array shows its elements. */
  public static void print(@Nullable Object... values) {
    System.out.println(
        values == null
            ? "null"
            : values.getClass() == Object[].class
                ? Arrays.stream(values).map(Output::text).collect(Collectors.joining(" "))
                : Output.text(values));
  }

  /** Short for {@code System.out.printf}. */
  public static void printf(String format, @Nullable Object... arguments) {
    System.out.printf(format, arguments);
  }

  /** Prints a value beside the one expected, and stops the cell unless they are this close. */
  public static void check(String what, double value, double expected, double tolerance) {
    String comparison =
        "%s is %s; expected %s to within %s"
            .formatted(
                what,
                Printer.rounded(value, 10),
                Printer.rounded(expected, 10),
                Printer.rounded(tolerance, 3));
    if (!(Math.abs(value - expected) <= tolerance)) {
      throw new ComputationException(
          "Check failed: %s, but it is off by %s."
              .formatted(comparison, Printer.rounded(Math.abs(value - expected), 3)));
    }
    System.out.println("Check passed: " + comparison + ".");
  }

  /**
   * Runs code, magics included, as if it were a cell of this notebook, and returns the value of the
   * expression that ends it, or null.
   */
  public static @Nullable Object eval(String code) {
    return kernel().evalRaw(code);
  }

  /** Runs a line magic, named without its percent sign, and returns its value. */
  @SuppressWarnings("unchecked")
  public static <T> @Nullable T lineMagic(String name, List<String> arguments) {
    return (T) kernel().magic(MagicCall.of("%" + name, arguments, ""));
  }

  /** Runs a cell magic, named without its percent signs, and returns its value. */
  @SuppressWarnings("unchecked")
  public static <T> @Nullable T cellMagic(String name, List<String> arguments, String body) {
    return (T) kernel().magic(MagicCall.of("%%" + name, arguments, body));
  }

  /** IJava's name for {@code kernel()}. */
  public static JavaKernel getKernelInstance() {
    return kernel();
  }

  /** The running kernel, with which to register renderers and magics. */
  public static JavaKernel kernel() {
    return Objects.requireNonNull(kernel, "This works only in a notebook.");
  }
}
