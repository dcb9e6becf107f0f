package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.kernel.display.Warnings;
import org.lieavg.internal.kernel.setup.Bundle;
import org.lieavg.internal.kernel.shell.Assistant;
import org.lieavg.internal.kernel.shell.CellException;
import org.lieavg.internal.kernel.shell.CellThread;
import org.lieavg.internal.kernel.shell.Excerpt;
import org.lieavg.internal.kernel.shell.Session;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Runs cells: Java snippets, line magics between them, or a cell magic at the top. */
public final class Cells {
  private static final List<String> CELL_MAGICS = List.of("%%ode", "%%time");

  private static volatile @Nullable Object handedOver;

  private final Session session = new Session();
  private final Assistant assistant = new Assistant(session);
  private final Libraries libraries = new Libraries();

  Cells() {
    for (String line : Bundle.text("kernel/startup.jsh").lines().toList()) {
      try {
        run(Excerpt.whole("startup.jsh", line));
      } catch (CellException e) {
        Log.line(String.join("\n", e.traceback()));
      }
    }
  }

  /** Lets the snippet that {@code %%ode} writes fetch its model. */
  public static @Nullable Object handedOver() {
    return handedOver;
  }

  Assistant assistant() {
    return assistant;
  }

  Assistant.Completion complete(String cell, int cursor) {
    int start = cell.lastIndexOf('\n', cursor - 1) + 1;
    String typed = cell.substring(start, cursor);
    return typed.matches("%%?\\w*")
        ? new Assistant.Completion(start, magics().filter(m -> m.startsWith(typed)).toList())
        : assistant.complete(cell, cursor);
  }

  /** Runs a cell, and returns the value of the expression that ends it. */
  @Nullable DisplayData run(Excerpt cell) throws CellException {
    Excerpt rest = cell.stripped();
    if (rest.text().startsWith("%%")) {
      return cellMagic(rest);
    }
    Object value = null;
    while (!rest.text().isEmpty()) {
      Warnings.print("", value);
      Excerpt part;
      if (rest.text().startsWith("%")) {
        part = rest.firstLine();
        value = null;
        lineMagic(part);
      } else {
        part = session.firstSnippet(rest);
        value = session.run(part, Warnings::print);
      }
      rest = rest.drop(part.text().length()).stripped();
      if (rest.text().isEmpty() && value != null && !Notebook.isDisplayId(value)) {
        return render(value, part);
      }
    }
    return null;
  }

  private static @Nullable DisplayData render(Object value, Excerpt place) throws CellException {
    return (DisplayData) interruptibly(place, () -> Notebook.render(value));
  }

  private void lineMagic(Excerpt line) throws CellException {
    List<String> words = Libraries.words(line.text());
    if (!Libraries.MAGICS.contains(words.get(0))) {
      throw unknown(words.get(0), line);
    }
    if (interruptibly(line, () -> libraries.find(words)) instanceof List<?> entries) {
      entries.forEach(entry -> session.addToClasspath((Path) entry));
    }
  }

  private @Nullable DisplayData cellMagic(Excerpt cell) throws CellException {
    Excerpt head = cell.firstLine();
    List<String> words = Libraries.words(head.text());
    return switch (words.get(0)) {
      case "%%time" -> timed(cell.drop(words.get(0).length()));
      case "%%ode" -> ode(words, head, cell.drop(head.text().length()));
      default -> throw unknown(words.get(0), head);
    };
  }

  private @Nullable DisplayData timed(Excerpt body) throws CellException {
    long start = System.nanoTime();
    long running = CellThread.nanosRunning();
    try {
      return run(body);
    } finally {
      double total = (System.nanoTime() - start) / 1e9;
      double own = (CellThread.nanosRunning() - running) / 1e9;
      System.out.printf(
          Locale.ROOT, "Wall time: %.3f s, and %.3f s to compile the cell%n", own, total - own);
    }
  }

  private @Nullable DisplayData ode(List<String> words, Excerpt head, Excerpt body)
      throws CellException {
    String name = words.size() > 1 ? words.get(1) : "model";
    if (words.size() > 2 || !SourceVersion.isName(name) || name.contains(".")) {
      throw bad("%%ode takes only the name of a variable, as in: %%ode pendulum", head);
    }
    // Blank lines in front, so that a message's line number is the cell's.
    String text = "\n".repeat(head.line() - 1) + body.text();
    Object model = interruptibly(head, () -> OdeFile.parse(text));
    handedOver = model;
    String type = Model.class.getName();
    String binding =
        "%s %s = (%s) %s.handedOver();".formatted(type, name, type, getClass().getName());
    session.run(Excerpt.whole(head.label(), binding), (variable, value) -> {});
    return model == null ? null : render(model, head);
  }

  private static @Nullable Object interruptibly(Excerpt place, CellThread.Work work)
      throws CellException {
    try {
      return CellThread.call(work);
    } catch (ExecutionException e) {
      throw CellException.of(e, place);
    }
  }

  private static CellException unknown(String magic, Excerpt place) {
    return bad(
        CELL_MAGICS.contains(magic)
            ? magic + " must be the first line of its cell."
            : "There is no " + magic + ". There are " + String.join(", ", magics().toList()) + ".",
        place);
  }

  private static CellException bad(String message, Excerpt place) {
    return CellException.thrown(new InputException(message), List.of(place));
  }

  private static Stream<String> magics() {
    return Stream.concat(Libraries.MAGICS.stream(), CELL_MAGICS.stream());
  }
}
