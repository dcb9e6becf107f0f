package org.lieavg.internal.cli;

import com.google.common.base.Enums;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.lieavg.InputException;
import org.lieavg.forcing.DataLayout;
import org.lieavg.forcing.Forcing;
import org.lieavg.forcing.Interpolation;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.files.measurements.DataFile;
import org.lieavg.internal.forcing.ReadingOptions;
import org.lieavg.internal.forcing.Samples;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/** The options that put measurements in place of a part of the model. */
final class ForcingOptions {
  /** An argument of a function that ends up as the time of a measured forcing. */
  private record Slot(String function, int position) {
    boolean isFilledBy(Expr call) {
      return call.op() == Op.APPLY && call.name().equals(function) && position < call.args().size();
    }
  }

  private final Option forcings;
  private final Option interpolations;
  private final Option spans;
  private final Option periods;
  private final Option missing;
  private final Option bridgeGaps;
  private final Option timeColumns;
  private final Option timeFormats;
  private final Option headerRows;
  private final Option sheets;
  private final List<Path> files = new ArrayList<>();

  ForcingOptions(Command command) {
    forcings =
        command
            .option(
                "--forcing",
                "NAME=FILE[:COLUMN]",
                "Replace a parameter or a one-argument function by the measurements in a file.")
            .repeatable();
    interpolations =
        command
            .option(
                "--interpolation",
                "[NAME=]KIND",
                "Between measurements: step, linear (the default) or spline.")
            .repeatable();
    spans =
        command
            .option(
                "--span",
                "[NAME=]LENGTH",
                "One cycle in the file's own unit of time, such as 24 for hours.")
            .repeatable();
    periods =
        command
            .option(
                "--forcing-period",
                "[NAME=]T",
                "The measurements' period in the model's time, if it is not the model's.")
            .repeatable();
    missing =
        command
            .option(
                "--missing",
                "[NAME=]CODE",
                "A number or word that marks a missing sample; 'none' if no number does.")
            .repeatable();
    bridgeGaps =
        command.flag(
            "--bridge-gaps", "Interpolate across missing samples that no other cycle fills.");
    timeColumns =
        command
            .option(
                "--time-columns",
                "[NAME=]A,B",
                "The columns that make up the time, by heading or number.")
            .repeatable();
    timeFormats =
        command
            .option(
                "--time-format",
                "[NAME=]FORMAT",
                "How times are written: like 'dd/MM/yyyy HH:mm', or serial, unix or number.")
            .repeatable();
    headerRows =
        command
            .option("--header-row", "[NAME=]N", "The line that holds the headings, from 1.")
            .repeatable();
    sheets =
        command
            .option("--sheet", "[NAME=]SHEET", "A workbook's sheet, by name or number.")
            .repeatable();
  }

  /** The files that {@link #applyTo} read. */
  List<Path> files() {
    return files;
  }

  Draft applyTo(Draft draft, PrintWriter err) {
    List<Entry> replaceable =
        draft.entries().stream()
            .filter(e -> e.kind().compareTo(Kind.FORCING) <= 0 && e.arguments().size() <= 1)
            .toList();
    Map<String, String> sources = new LinkedHashMap<>();
    for (String argument : forcings.all()) {
      Assignment forcing = Assignment.of("--forcing", argument);
      String name = forcing.target(replaceable, "parameter or one-argument function").name();
      if (sources.put(name, forcing.value()) != null) {
        throw forcing.error(name + " already has a --forcing. Keep one of them.");
      }
    }
    Map<String, Forcing> measured = new LinkedHashMap<>();
    layouts(sources.keySet())
        .forEach(
            (name, layout) ->
                measured.put(name, read(sources.getOrDefault(name, ""), name, layout)));
    adjust(measured, interpolations, (f, kind) -> f.interpolation(interpolation(kind)));
    adjust(measured, spans, (f, span) -> f.span(span.number()));
    adjust(measured, periods, (f, period) -> f.period(period.number()));
    Draft next = draft;
    for (Map.Entry<String, Forcing> entry : measured.entrySet()) {
      Samples samples = Internals.of(entry.getValue());
      err.println("Forcing " + entry.getKey() + ": " + samples);
      if (Double.isNaN(samples.ownPeriod())) {
        requireCallsAtTime(draft, entry.getKey());
      }
      next = next.with(Entry.measured(entry.getKey(), samples, ""));
    }
    return next;
  }

  private Map<String, DataLayout> layouts(Set<String> names) {
    if (bridgeGaps.on() && names.isEmpty()) {
      throw new InputException("--bridge-gaps: this applies to a --forcing, and there is none.");
    }
    Map<String, DataLayout> layouts = new LinkedHashMap<>();
    DataLayout guessed = DataLayout.guessed();
    names.forEach(name -> layouts.put(name, bridgeGaps.on() ? guessed.bridgeGaps() : guessed));
    adjust(layouts, missing, ForcingOptions::withMissing);
    adjust(layouts, timeColumns, (l, given) -> l.timeColumns(given.value().split("\\s*,\\s*")));
    adjust(layouts, timeFormats, (l, given) -> l.timeFormat(given.value()));
    adjust(layouts, headerRows, (l, given) -> l.headerRow(row(given)));
    adjust(layouts, sheets, (l, given) -> l.sheet(given.value()));
    return layouts;
  }

  /** Commas part several codes, except in one number such as -999,9. */
  private static DataLayout withMissing(DataLayout layout, Assignment given) {
    String codes = given.value();
    DataLayout next = layout;
    for (String code :
        codes.matches("[-+]?\\d+,\\d\\d?") ? new String[] {codes} : codes.split(",")) {
      next = next.missing(code);
    }
    return next;
  }

  private static int row(Assignment given) {
    if (!given.value().matches("[1-9]\\d{0,8}")) {
      throw given.error("give the number of a line; the first is 1.");
    }
    return Integer.parseInt(given.value());
  }

  /** One cycle is laid over the model's period, which is wrong for a function of w*t, say. */
  private static void requireCallsAtTime(Draft draft, String name) {
    Set<Slot> slots = new HashSet<>(Set.of(new Slot(name, 0)));
    Deque<Slot> waiting = new ArrayDeque<>(slots);
    while (!waiting.isEmpty()) {
      Slot slot = waiting.remove();
      for (Entry entry : draft.entries()) {
        for (Expr call : entry.formula().nodes().stream().filter(slot::isFilledBy).toList()) {
          List<String> clocks = clocks(call.arg(slot.position()), entry);
          if (clocks.isEmpty()) {
            throw entry.error(
                "%s is called %s %s, not at t. Say with --forcing-period how far its argument runs in one cycle."
                    .formatted(
                        name,
                        slot.function().equals(name) ? "as" : "through",
                        Printer.brief(call)));
          }
          Slot outer = new Slot(entry.name(), entry.arguments().indexOf(clocks.get(0)));
          if (clocks.size() == 1 && outer.position() >= 0 && slots.add(outer)) {
            waiting.add(outer);
          }
        }
      }
    }
  }

  /** The t, or the arguments handed on, that an expression merely shifts or wraps; else none. */
  private static List<String> clocks(Expr e, Entry within) {
    if (e.op() == Op.SUM) {
      return e.args().stream().filter(Expr::hasTime).count() > 1
          ? List.of()
          : e.args().stream()
              .filter(term -> term.hasTime() == e.hasTime())
              .flatMap(term -> clocks(term, within).stream())
              .toList();
    } else if (e.is(Fn.MOD)) {
      return clocks(e.arg(0), within);
    }
    boolean plain = e.op() == Op.SYMBOL && (e.hasTime() || within.arguments().contains(e.name()));
    return plain ? List.of(e.name()) : List.of();
  }

  /** Both a file's name and a heading may hold colons, so the longest name that exists wins. */
  private Forcing read(String argument, String name, DataLayout layout) {
    int end = argument.length();
    while (end > 0 && !exists(argument.substring(0, end))) {
      end = argument.lastIndexOf(':', end - 1);
    }
    if (end <= 0) {
      end = argument.lastIndexOf(':') > 1 ? argument.lastIndexOf(':') : argument.length();
    }
    Path file = WholeFile.path(argument.substring(0, end));
    files.add(file);
    String column = end + 1 < argument.length() ? argument.substring(end + 1) : null;
    ReadingOptions options = Internals.of(column == null ? layout : layout.column(column));
    return Internals.wrap(
        Forcing.class, DataFile.read(file, options.with(o -> o.preferred = name)));
  }

  private static boolean exists(String file) {
    try {
      return Files.exists(Path.of(file));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static Interpolation interpolation(Assignment kind) {
    return Enums.getIfPresent(Interpolation.class, kind.value().toUpperCase(Locale.ROOT))
        .toJavaUtil()
        .orElseThrow(() -> kind.error("choose step, linear or spline."));
  }

  /** Applies each argument to the forcing that it names, or else to all of them. */
  private static <T> void adjust(
      Map<String, T> measured, Option option, BiFunction<T, Assignment, T> change) {
    List<String> known = List.copyOf(measured.keySet());
    for (String argument : option.all()) {
      Assignment given = Assignment.of(option.name, argument);
      String name = Names.spelled(given.name(), known);
      if (known.isEmpty()) {
        throw given.error("this applies to a --forcing, and there is none.");
      } else if (!name.isEmpty() && !known.contains(name)) {
        throw given.error("there is no --forcing for '" + name + "'." + Names.suggest(name, known));
      }
      measured.replaceAll(
          (key, f) -> name.isEmpty() || key.equals(name) ? change.apply(f, given) : f);
    }
  }
}
