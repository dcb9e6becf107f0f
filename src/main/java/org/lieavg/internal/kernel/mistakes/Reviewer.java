package org.lieavg.internal.kernel.mistakes;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lieavg.internal.kernel.protocol.Log;
import org.lieavg.internal.kernel.shell.CellException;
import org.lieavg.internal.kernel.shell.Excerpt;
import org.lieavg.internal.kernel.shell.Session;

/** Reads a cell before it runs, and again if it does not compile. */
public final class Reviewer {
  private final Session session;
  private Map<String, String> truncated = Map.of();

  public Reviewer(Session session) {
    this.session = session;
  }

  /**
   * Prints warnings about snippets that are about to run.
   *
   * @throws CellException if they would compute a wrong number
   */
  public void review(List<Excerpt> snippets) {
    typed(() -> TypedCell.of(session, snippets)).ifPresent(this::review);
  }

  private void review(TypedCell cell) {
    Map<String, String> next = new HashMap<>(truncated);
    var arithmetic = new WholeNumbers(cell, next);
    if (!arithmetic.errors.isEmpty()) {
      throw CellException.refused(arithmetic.errors);
    }
    truncated = next;
    Stream.concat(arithmetic.warnings.stream(), SilentSlips.in(cell).stream())
        .forEach(remark -> System.err.println("Warning: " + String.join("\n", remark.lines())));
  }

  /** A plain sentence that names the mend for a compile error, if it is a usual one. */
  public Optional<String> advice(CellException.Rejection rejection) {
    return SyntaxAdvice.of(rejection.error())
        .or(
            () ->
                typed(() -> TypedCell.ofRejected(session, rejection.snippet()))
                    .flatMap(TypeAdvice::of));
  }

  /** The compiler can crash on code with errors. JShell then has the last word, as without us. */
  private static Optional<TypedCell> typed(Supplier<TypedCell> compiler) {
    try {
      return Optional.of(compiler.get());
    } catch (IllegalStateException e) {
      Log.line("The lieavg kernel could not review a cell: " + e);
      return Optional.empty();
    }
  }
}
