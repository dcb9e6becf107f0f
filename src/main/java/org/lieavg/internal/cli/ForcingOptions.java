package org.lieavg.internal.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Expr.Op;
import org.lieavg.internal.expression.Fn;
import org.lieavg.internal.expression.Printer;
import org.lieavg.internal.forcing.Samples;
import org.lieavg.internal.io.DataFile;
import org.lieavg.internal.io.WholeFile;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import picocli.CommandLine.Option;

/** The options that put measurements in place of a part of the model. */
final class ForcingOptions {
  private static final Map<String, Integer> DEGREES = Map.of("step", 0, "linear", 1, "spline", 3);

  @Option(
      names = "--forcing",
      paramLabel = "NAME=FILE[:COLUMN]",
      description = "Replace a parameter or a one-argument function by the measurements in a file.")
  private List<String> forcings = new ArrayList<>();

  @Option(
      names = "--interpolation",
      paramLabel = "[NAME=]KIND",
      description = "Between measurements: step, linear (the default) or spline.")
  private List<String> interpolations = new ArrayList<>();

  @Option(
      names = "--span",
      paramLabel = "[NAME=]LENGTH",
      description = "One cycle in the file's own unit of time, such as 24 for hours.")
  private List<String> spans = new ArrayList<>();

  @Option(
      names = "--forcing-period",
      paramLabel = "[NAME=]T",
      description = "The measurements' period in the model's time, if it is not the model's.")
  private List<String> periods = new ArrayList<>();

  private final List<Path> files = new ArrayList<>();

  /** The files that {@link #applyTo} read. */
  List<Path> files() {
    return files;
  }

  Draft applyTo(Draft draft) {
    List<Entry> replaceable =
        draft.entries().stream()
            .filter(e -> e.kind().compareTo(Kind.FORCING) <= 0 && e.arguments().size() <= 1)
            .toList();
    Map<String, Samples> measured = new LinkedHashMap<>();
    for (String argument : forcings) {
      Assignment forcing = Assignment.of("--forcing", argument);
      String name = forcing.target(replaceable, "parameter or one-argument function").name();
      if (measured.put(name, read(forcing.value(), name)) != null) {
        throw forcing.error(name + " already has a --forcing. Keep one of them.");
      }
    }
    adjust(measured, "--interpolation", interpolations, (s, kind) -> s.withDegree(degree(kind)));
    adjust(measured, "--span", spans, (s, span) -> s.withSpan(span.number()));
    adjust(measured, "--forcing-period", periods, (s, period) -> s.withPeriod(period.number()));
    Draft next = draft;
    for (Map.Entry<String, Samples> entry : measured.entrySet()) {
      if (Double.isNaN(entry.getValue().ownPeriod())) {
        requireCallsAtTime(draft, entry.getKey());
      }
      next = next.with(Entry.measured(entry.getKey(), entry.getValue(), ""));
    }
    return next;
  }

  /** One cycle is laid over the model's period, which is wrong for a function of w*t, say. */
  private static void requireCallsAtTime(Draft draft, String name) {
    for (Entry entry : draft.entries()) {
      for (Expr call : entry.formula().nodes()) {
        if (call.op() == Op.APPLY && call.name().equals(name) && !isTime(call.arg(0), entry)) {
          throw entry.error(
              "%s is called as %s, not at t. Say with --forcing-period how far its argument runs in one cycle."
                  .formatted(name, Printer.brief(call)));
        }
      }
    }
  }

  /** Whether it is t or an argument handed on, perhaps shifted or wrapped. */
  private static boolean isTime(Expr e, Entry within) {
    if (e.op() == Op.SUM) {
      return e.args().stream().anyMatch(term -> isTime(term, within));
    }
    return e.is(Fn.MOD)
        ? isTime(e.arg(0), within)
        : e.op() == Op.SYMBOL && (e.hasTime() || within.arguments().contains(e.name()));
  }

  /** Both a file's name and a heading may hold colons, so the longest name that exists wins. */
  private Samples read(String argument, String name) {
    int end = argument.length();
    while (end > 0 && !exists(argument.substring(0, end))) {
      end = argument.lastIndexOf(':', end - 1);
    }
    if (end <= 0) {
      end = argument.lastIndexOf(':') > 1 ? argument.lastIndexOf(':') : argument.length();
    }
    Path file = WholeFile.path(argument.substring(0, end));
    files.add(file);
    return DataFile.read(file)
        .samples(end + 1 < argument.length() ? argument.substring(end + 1) : null, name);
  }

  private static boolean exists(String file) {
    try {
      return Files.exists(Path.of(file));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static int degree(Assignment kind) {
    Integer degree = DEGREES.get(kind.value().toLowerCase(Locale.ROOT));
    if (degree == null) {
      throw kind.error("choose step, linear or spline.");
    }
    return degree;
  }

  /** Applies each argument to the forcing that it names, or else to all of them. */
  private static void adjust(
      Map<String, Samples> measured,
      String option,
      List<String> arguments,
      BiFunction<Samples, Assignment, Samples> change) {
    List<String> known = List.copyOf(measured.keySet());
    for (String argument : arguments) {
      Assignment given = Assignment.of(option, argument);
      String name = Assignment.spelled(given.name(), known);
      if (known.isEmpty()) {
        throw given.error("this applies to a --forcing, and there is none.");
      } else if (!name.isEmpty() && !known.contains(name)) {
        throw given.error("there is no --forcing for '" + name + "'." + Names.suggest(name, known));
      }
      measured.replaceAll(
          (key, s) -> name.isEmpty() || key.equals(name) ? change.apply(s, given) : s);
    }
  }
}
