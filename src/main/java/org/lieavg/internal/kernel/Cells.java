package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.magic.registry.Magics;
import io.github.spencerpark.jupyter.kernel.magic.registry.UndefinedMagicException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.explore.Explorer;
import org.lieavg.internal.kernel.display.Warnings;
import org.lieavg.internal.kernel.magic.CodeFile;
import org.lieavg.internal.kernel.magic.Libraries;
import org.lieavg.internal.kernel.magic.MagicCall;
import org.lieavg.internal.kernel.magic.Plugins;
import org.lieavg.internal.kernel.mistakes.Reviewer;
import org.lieavg.internal.kernel.protocol.Log;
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
  private static final List<String> MAGICS =
      Stream.concat(Libraries.MAGICS.stream(), Stream.of("%load", "%time", "%%ode", "%%time"))
          .sorted()
          .toList();

  /** A declaration or a name, and the equals sign, in front of a line magic. */
  private static final Pattern ASSIGNED = Pattern.compile("[\\w$.<>\\[\\],? \t]++=[ \t]*+(?=%\\w)");

  /** Far below what would overflow the stack inside the compiler. */
  private static final int MAX_NESTING = 32;

  private static volatile @Nullable Object handedOver;

  private final Session session = new Session();
  private final Assistant assistant = new Assistant(session);
  private final Reviewer reviewer = new Reviewer(session);
  private final Libraries libraries = new Libraries();
  private final Plugins plugins = new Plugins(session.loader());
  private final Magics ownMagics = new Magics();
  private final List<Path> loading = new ArrayList<>();
  private int nesting;

  /** The value of some code, and the part that gave it. */
  private record Result(@Nullable Object value, Excerpt place) {}

  Cells() {
    for (String line : Bundle.text("kernel/startup.jsh").lines().toList()) {
      try {
        snippetsUpToMagic(Excerpt.whole("startup.jsh", line).stripped()).forEach(this::runSnippet);
      } catch (CellException e) {
        Log.line(String.join("\n", e.traceback()));
      }
    }
  }

  /** Spends idle time on what would slow the first cells. */
  Cells warmUp(BooleanSupplier idle) {
    try {
      Bundle.text("kernel/warm-up.jsh")
          .lines()
          .takeWhile(line -> idle.getAsBoolean())
          .forEach(line -> run(Excerpt.whole("warm-up.jsh", line)));
    } catch (CellException e) {
      Log.line(String.join("\n", e.traceback()));
    }
    return this;
  }

  /** Lets the snippet that assigns a magic's value fetch it. */
  @SuppressWarnings("unchecked")
  public static <T> @Nullable T handedOver() {
    return (T) handedOver;
  }

  Assistant assistant() {
    return assistant;
  }

  /** The magics that the notebook registers itself. */
  Magics ownMagics() {
    return ownMagics;
  }

  Assistant.Completion complete(String cell, int cursor) {
    int start = cell.lastIndexOf('\n', cursor - 1) + 1;
    String typed = cell.substring(start, cursor);
    return typed.matches("%%?\\w*")
        ? new Assistant.Completion(start, MAGICS.stream().filter(m -> m.startsWith(typed)).toList())
        : ModelNames.complete(cell.substring(0, cursor), session)
            .orElseGet(() -> assistant.complete(cell, cursor));
  }

  /** Runs a cell, and renders the value of the expression that ends it. */
  @Nullable DisplayData show(Excerpt cell) {
    Result result = run(cell);
    Object value = result.value();
    if (value instanceof Explorer) {
      interruptibly(result.place(), () -> Notebook.display(value));
      return null;
    }
    return value == null || Notebook.isDisplayId(value)
        ? null
        : (DisplayData) interruptibly(result.place(), () -> Notebook.render(value));
  }

  /** Runs a cell, and returns the value of the expression that ends it. */
  @Nullable Object evaluate(Excerpt cell) {
    return run(cell).value();
  }

  private Result run(Excerpt cell) {
    if (nesting >= MAX_NESTING) {
      throw bad("eval and magics are nested more than " + MAX_NESTING + " deep.", cell);
    }
    nesting++;
    try {
      return runParts(OtherKernels.withOurNames(cell).stripped());
    } finally {
      nesting--;
    }
  }

  private Result runParts(Excerpt code) {
    if (code.text().startsWith("%%")) {
      return new Result(unlessLibrary(MagicCall.parse(code)), code);
    }
    var result = new Result(null, code);
    for (Excerpt rest = code; !rest.text().isEmpty(); ) {
      Warnings.print("", result.value());
      Excerpt part = rest.firstLine();
      Matcher assigned = ASSIGNED.matcher(part.text());
      Object value = null;
      if (part.text().startsWith("%%")) {
        String name = MagicCall.parse(part).name();
        throw MAGICS.contains(name)
            ? bad(name + " must be the first line of its cell.", part)
            : unknown(name, part);
      } else if (part.text().startsWith("%")) {
        value = unlessLibrary(MagicCall.parse(part));
      } else if (assigned.lookingAt()) {
        assign(
            assigned.group(),
            magic(MagicCall.parse(part.drop(assigned.end()))),
            part,
            Warnings::print);
      } else {
        List<Excerpt> snippets = snippetsUpToMagic(rest);
        reviewer.review(snippets);
        for (Excerpt snippet : snippets) {
          Warnings.print("", value);
          value = runSnippet(snippet);
          part = snippet;
        }
      }
      result = new Result(value, part);
      rest = rest.drop(part.end() - rest.start()).stripped();
    }
    return result;
  }

  private List<Excerpt> snippetsUpToMagic(Excerpt code) {
    List<Excerpt> snippets = new ArrayList<>();
    Excerpt rest = code;
    while (!rest.text().isEmpty()
        && !rest.text().startsWith("%")
        && !ASSIGNED.matcher(rest.firstLine().text()).lookingAt()) {
      Excerpt snippet = session.firstSnippet(rest);
      snippets.add(snippet);
      rest = rest.drop(snippet.text().length()).stripped();
    }
    return snippets;
  }

  private @Nullable Object runSnippet(Excerpt snippet) {
    try {
      return session.run(snippet, Warnings::print);
    } catch (CellException e) {
      throw e.advised(reviewer::advice);
    }
  }

  /** A list of jars is there to be assigned, and would only clutter the notebook if shown. */
  private @Nullable Object unlessLibrary(MagicCall call) {
    Object value = magic(call);
    return Libraries.MAGICS.contains(call.name()) ? null : value;
  }

  @Nullable Object magic(MagicCall call) {
    if (Libraries.MAGICS.contains(call.name())) {
      List<Path> entries = new ArrayList<>();
      interruptibly(call.head(), () -> entries.addAll(libraries.find(call)));
      addToClasspath(entries, call.head());
      return entries.stream().map(entry -> entry.toAbsolutePath().toString()).toList();
    }
    return switch (call.name()) {
      case "%time", "%%time" -> timed(call.operand());
      case "%%ode" -> ode(call);
      case "%load" -> load(call);
      default -> ownMagic(call);
    };
  }

  private void addToClasspath(List<Path> entries, Excerpt place) {
    entries.forEach(session::addToClasspath);
    interruptibly(
        place,
        () -> {
          plugins.register(entries);
          return null;
        });
  }

  private @Nullable Object ownMagic(MagicCall call) {
    String name = call.name().replace("%", "");
    String body = call.body().text().replaceFirst("^\n", "");
    return interruptibly(
        call.head(),
        () -> {
          try {
            return call.name().startsWith("%%")
                ? ownMagics.applyCellMagic(name, call.arguments(), body)
                : ownMagics.applyLineMagic(name, call.arguments());
          } catch (UndefinedMagicException e) {
            throw unknown(call.name(), call.head());
          }
        });
  }

  private @Nullable Object timed(Excerpt body) {
    if (body.text().isBlank()) {
      throw bad(
          "There is nothing to time. Write %time CODE on one line, or %%time above a cell.", body);
    }
    long start = System.nanoTime();
    long running = CellThread.nanosRunning();
    try {
      return evaluate(body);
    } finally {
      double total = (System.nanoTime() - start) / 1e9;
      double own = (CellThread.nanosRunning() - running) / 1e9;
      System.out.printf(
          Locale.ROOT, "Wall time: %.3f s, and %.3f s to compile the cell%n", own, total - own);
    }
  }

  private @Nullable Object ode(MagicCall call) {
    String name = call.arguments().isEmpty() ? "model" : call.arguments().get(0);
    if (call.arguments().size() > 1 || !SourceVersion.isName(name) || name.contains(".")) {
      throw bad("%%ode takes only the name of a variable, as in: %%ode pendulum", call.head());
    }
    // Blank lines in front, so that a message's line number is the cell's.
    String text = "\n".repeat(call.head().line() - 1) + call.body().text();
    Object model = interruptibly(call.head(), () -> OdeFile.parse(text));
    // The model is the cell's value too, and brings its warnings when it is shown.
    assign(Model.class.getName() + " " + name + " =", model, call.head(), (variable, value) -> {});
    return model;
  }

  private @Nullable Object load(MagicCall call) {
    if (call.arguments().isEmpty()) {
      throw bad("Write: %load FILE", call.head());
    }
    Object value = null;
    for (String name : call.arguments()) {
      Object read = interruptibly(call.head(), () -> CodeFile.read(name));
      var file = (CodeFile) Objects.requireNonNull(read);
      if (loading.contains(file.path())) {
        throw bad(name + " loads itself.", call.head());
      }
      loading.add(file.path());
      try {
        for (Excerpt cell : file.cells()) {
          Warnings.print("", value);
          value = evaluate(cell);
        }
      } catch (CellException e) {
        throw CellException.thrown(e, List.of(call.head()));
      } finally {
        loading.remove(file.path());
      }
    }
    return value;
  }

  /** Completes an assignment, given up to its equals sign, with a value. */
  private void assign(
      String target, @Nullable Object value, Excerpt place, BiConsumer<String, Object> assigned) {
    String binding = target + " " + Cells.class.getName() + ".handedOver();";
    String margin = "\n".repeat(place.line() - 1);
    handedOver = value;
    try {
      session.run(Excerpt.whole(place.label(), margin + binding).stripped(), assigned);
    } finally {
      handedOver = null;
    }
  }

  private static @Nullable Object interruptibly(Excerpt place, CellThread.Work work) {
    try {
      return CellThread.call(work);
    } catch (ExecutionException e) {
      throw CellException.of(e, place);
    }
  }

  private static CellException unknown(String magic, Excerpt place) {
    String known = "There is no " + magic + ". There are " + String.join(", ", MAGICS) + ".";
    return bad(magic.matches("%+") ? "A comment starts with //." : known, place);
  }

  private static CellException bad(String message, Excerpt place) {
    return CellException.thrown(new InputException(message), List.of(place));
  }
}
