package org.lieavg.internal.kernel.shell;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.Diag;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;

/** A cell's failure as its author should see it: the message, then the cell's lines. */
public final class CellException extends RuntimeException {
  /** A snippet that does not compile, and its first error. */
  public record Rejection(Excerpt snippet, Remark error) {}

  private static final long serialVersionUID = 1L;
  private static final int MAX_FRAMES = 6;
  private static final String COMPILE_ERROR = "CompileError";
  private static final String RED = "\033[1;31m";
  private static final String PLAIN = "\033[0m";
  private static final Pattern UNUSABLE_CLASS =
      Pattern.compile("Could not initialize class REPL\\.\\$JShell\\$\\w+\\$(.+)");

  private final String name;
  private final transient List<String> details;
  private transient @Nullable Rejection rejection;

  private CellException(String name, String message, List<String> details) {
    super(message);
    this.name = name;
    this.details = details;
  }

  /** Something thrown at these places, the innermost first. */
  public static CellException thrown(Throwable failure, List<Excerpt> places) {
    List<String> details = new ArrayList<>(quotes(places));
    if (failure instanceof CellException inner) {
      // It failed in code that these places loaded or evaluated.
      List<String> outer =
          Collections.indexOfSubList(inner.details, details) < 0 ? details : List.of();
      return new CellException(
          inner.name,
          message(inner),
          Stream.concat(inner.details.stream(), outer.stream()).toList());
    } else if (failure instanceof CellThread.Stop) {
      return new CellException("Interrupted", message(failure), details);
    }
    boolean explained =
        failure instanceof InputException
            || failure instanceof ComputationException
            || failure instanceof VirtualMachineError;
    if (!explained) {
      Arrays.stream(failure.getStackTrace())
          .takeWhile(frame -> !frame.getClassName().matches("REPL\\..*|.*\\.CellThread"))
          .limit(MAX_FRAMES)
          .forEach(frame -> details.add("  at " + frame));
      Throwables.getCausalChain(failure).stream()
          .skip(1)
          .forEach(cause -> details.add("Caused by " + cause));
    }
    return new CellException(failure.getClass().getSimpleName(), message(failure), details);
  }

  /** The failure of work that a {@link CellThread} did for this place. */
  public static CellException of(ExecutionException e, Excerpt place) {
    return thrown(Objects.requireNonNullElse(e.getCause(), e), List.of(place));
  }

  /** Code that is not run, for these reasons. */
  public static CellException refused(List<Remark> remarks) {
    List<String> lines =
        remarks.stream().limit(MAX_FRAMES).flatMap(remark -> remark.lines().stream()).toList();
    return new CellException(COMPILE_ERROR, lines.get(0), lines.subList(1, lines.size()));
  }

  static CellException rejected(List<Diag> errors, Excerpt snippet) {
    List<Remark> remarks = new ArrayList<>();
    for (Diag error : errors) {
      int start = (int) Math.max(0, error.getStartPosition());
      Excerpt place = snippet.drop(start).take((int) Math.max(0, error.getEndPosition() - start));
      remarks.add(new Remark(message(error), place));
    }
    CellException e = refused(remarks);
    e.rejection = new Rejection(snippet, remarks.get(0));
    return e;
  }

  static CellException rejected(String message, @Nullable Excerpt snippet, List<Excerpt> places) {
    var e = new CellException(COMPILE_ERROR, message, quotes(places));
    e.rejection = snippet == null ? null : new Rejection(snippet, new Remark(message, snippet));
    return e;
  }

  /** With any advice that there is for a compile error above the compiler's own words. */
  public CellException advised(Function<Rejection, Optional<String>> adviser) {
    List<String> below = Stream.concat(Stream.of(message(this)), details.stream()).toList();
    return Optional.ofNullable(rejection)
        .flatMap(adviser)
        .map(advice -> new CellException(name, advice, below))
        .orElse(this);
  }

  public String name() {
    return name;
  }

  public List<String> traceback() {
    List<String> lines = new ArrayList<>(List.of(RED + name + PLAIN + ": " + getMessage()));
    lines.addAll(details);
    return lines;
  }

  private static List<String> quotes(List<Excerpt> places) {
    return places.stream()
        .distinct()
        .map(Excerpt::quote)
        .distinct()
        .limit(MAX_FRAMES)
        .flatMap(List::stream)
        .toList();
  }

  private static String message(Diag error) {
    // The location is JShell's wrapper class, which has no name.
    return error
        .getMessage(Locale.ROOT)
        .lines()
        .filter(line -> !line.strip().equals("location: class"))
        .collect(Collectors.joining("\n"));
  }

  private static String message(Throwable failure) {
    if (failure instanceof StackOverflowError) {
      return "Calls are nested too deeply. Look for a recursion that never ends.";
    } else if (failure instanceof OutOfMemoryError) {
      return "Out of memory. Set large variables to null, or start Jupyter with more for Java:"
          + " JDK_JAVA_OPTIONS=-Xmx8g.";
    }
    Matcher unusable = UNUSABLE_CLASS.matcher(String.valueOf(failure.getMessage()));
    if (failure instanceof NoClassDefFoundError && unusable.matches()) {
      return "The static fields of %s could not be set. Run the cell that declares it again."
          .formatted(unusable.group(1));
    }
    boolean wrapper = failure instanceof ExceptionInInitializerError && failure.getCause() != null;
    return Objects.requireNonNullElse(
        failure.getMessage(), wrapper ? String.valueOf(failure.getCause()) : "");
  }
}
