package org.lieavg.internal.kernel.shell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.Documentation;
import jdk.jshell.SourceCodeAnalysis.Suggestion;

/** Answers what an editor asks about code that has not run: completion, help, is it finished. */
public final class Assistant {
  /** Replacements for the text from {@code start} to the cursor. */
  public record Completion(int start, List<String> matches) {}

  private final Session session;
  private final ApiDocs docs = new ApiDocs();

  public Assistant(Session session) {
    this.session = session;
  }

  public Completion complete(String cell, int cursor) {
    for (Excerpt context : contexts(cell, cursor)) {
      int[] anchor = new int[1];
      String code = context.text();
      List<String> matches =
          session.analysis().completionSuggestions(code, code.length(), anchor).stream()
              .sorted(Comparator.comparing(suggestion -> !suggestion.matchesType()))
              .map(Suggestion::continuation)
              .filter(match -> !match.startsWith("$"))
              .distinct()
              .toList();
      if (!matches.isEmpty()) {
        return new Completion(context.start() + anchor[0], matches);
      }
    }
    return new Completion(cursor, List.of());
  }

  /** Help on the name at the cursor, or else on the call that the cursor is in. */
  public Optional<String> help(String cell, int cursor) {
    int end = cursor;
    while (end < cell.length() && Character.isJavaIdentifierPart(cell.charAt(end))) {
      end++;
    }
    List<String> endings = cell.startsWith("(", end) ? List.of("(", "") : List.of("", "(");
    for (Excerpt context : contexts(cell, end)) {
      for (String ending : endings) {
        String code = context.text() + ending;
        List<Documentation> found = session.analysis().documentation(code, code.length(), true);
        if (!found.isEmpty()) {
          return Optional.of(
              found.stream().map(this::describe).distinct().collect(Collectors.joining("\n\n")));
        }
      }
    }
    return Optional.empty();
  }

  /** How the cell's last snippet stands. */
  public Completeness completeness(String cell) {
    List<Excerpt> contexts = contexts(cell, cell.length());
    return session
        .analysis()
        .analyzeCompletion(contexts.get(contexts.size() - 1).text())
        .completeness();
  }

  private String describe(Documentation found) {
    return docs.of(found.signature())
        .orElseGet(
            () ->
                found.javadoc() == null
                    ? found.signature()
                    : ApiDocs.entry(found.signature(), found.javadoc()));
  }

  /**
   * The code before the cursor from each snippet on, the longest first. The longest knows the
   * cell's own variables, but JShell cannot read it if it holds imports or methods.
   */
  private List<Excerpt> contexts(String cell, int cursor) {
    List<Excerpt> contexts = new ArrayList<>();
    Excerpt rest = Excerpt.whole("", cell).take(cursor).stripped();
    while (true) {
      boolean magic = rest.text().startsWith("%");
      int length = (magic ? rest.firstLine() : session.firstSnippet(rest)).text().length();
      if (!magic) {
        contexts.add(rest);
      }
      Excerpt next = rest.drop(length).stripped();
      if (next.text().isEmpty()) {
        return contexts.isEmpty() ? List.of(next) : contexts;
      }
      rest = next;
    }
  }
}
