package org.lieavg.internal.cli;

import com.google.common.base.Enums;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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
import org.lieavg.internal.files.measurements.ReadingOptions;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.samples.Samples;

/** The options that put measurements in place of a part of the model. */
final class ForcingOptions {
  private final Option forcings;
  private final Option records;
  private final Option origins;
  private final Option interpolations;
  private final Option spans;
  private final Option periods;
  private final Option missing;
  private final Option bridgeGaps;
  private final Option timeColumns;
  private final Option timeFormats;
  private final Option timeZones;
  private final Option instants;
  private final Option where;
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
    records =
        command
            .option(
                "--record",
                "NAME=FILE[:COLUMN]",
                "As --forcing, for measurements that do not repeat.")
            .repeatable();
    origins =
        command
            .option(
                "--origin",
                "[NAME=]TIME",
                "The date or time of a record at which t = 0; by default its first row.")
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
            "--bridge-gaps", "Interpolate across gaps and long breaks that no other cycle fills.");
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
    timeZones =
        command
            .option(
                "--time-zone",
                "[NAME=]ZONE",
                "The zone of the clock times, such as Europe/Paris or +01:00.")
            .repeatable();
    instants =
        command.flag(
            "--instants", "Values hold at their times, and not for a whole month or week.");
    where =
        command
            .option(
                "--where",
                "[NAME=]COL=VALUE",
                "Read only the rows that have this value in that column.")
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
    Set<String> recorded = new LinkedHashSet<>();
    for (Option option : List.of(forcings, records)) {
      for (String argument : option.all()) {
        Assignment forcing = Assignment.of(option.name, argument);
        String name = forcing.target(replaceable, "parameter or one-argument function").name();
        if (sources.put(name, forcing.value()) != null) {
          throw forcing.error(name + " already has a --forcing or a --record. Keep one of them.");
        } else if (option == records) {
          recorded.add(name);
        }
      }
    }
    Map<String, Forcing> cycles = new LinkedHashMap<>();
    Map<String, Forcing> once = new LinkedHashMap<>();
    layouts(sources.keySet())
        .forEach(
            (name, layout) ->
                (recorded.contains(name) ? once : cycles)
                    .put(name, read(sources.getOrDefault(name, ""), name, layout)));
    once.replaceAll((name, forcing) -> forcing.asRecord());
    adjust(once, "--record", origins, (f, origin) -> f.asRecord(origin.value()));
    adjust(cycles, "--forcing", spans, (f, span) -> f.span(span.number()));
    adjust(cycles, "--forcing", periods, (f, period) -> f.period(period.number()));
    Map<String, Forcing> measured = new LinkedHashMap<>(cycles);
    measured.putAll(once);
    adjust(measured, interpolations, (f, kind) -> f.interpolation(interpolation(kind)));
    Draft next = draft;
    for (Map.Entry<String, Forcing> entry : measured.entrySet()) {
      Samples samples = Internals.of(entry.getValue());
      err.println("Forcing " + entry.getKey() + ": " + samples);
      if (Double.isNaN(samples.ownPeriod())) {
        CallsAtTime.require(
            draft,
            entry.getKey(),
            samples.isRecord()
                ? "A record can only stand for a function of t."
                : "Say with --forcing-period how far its argument runs in one cycle.");
      }
      next = next.with(Entry.measured(entry.getKey(), samples, ""));
    }
    return next;
  }

  private Map<String, DataLayout> layouts(Set<String> names) {
    for (Option flag : List.of(bridgeGaps, instants)) {
      if (flag.on() && names.isEmpty()) {
        throw new InputException(flag.name + ": this applies to a --forcing, and there is none.");
      }
    }
    DataLayout bridged = bridgeGaps.on() ? DataLayout.guessed().bridgeGaps() : DataLayout.guessed();
    Map<String, DataLayout> layouts = new LinkedHashMap<>();
    names.forEach(name -> layouts.put(name, instants.on() ? bridged.instants() : bridged));
    adjust(layouts, missing, ForcingOptions::withMissing);
    adjust(layouts, timeColumns, (l, given) -> l.timeColumns(given.value().split("\\s*,\\s*")));
    adjust(layouts, timeFormats, (l, given) -> l.timeFormat(given.value()));
    adjust(layouts, timeZones, (l, given) -> l.timeZone(given.value()));
    adjust(layouts, headerRows, (l, given) -> l.headerRow(row(given)));
    adjust(layouts, sheets, (l, given) -> l.sheet(given.value()));
    for (String argument : where.all()) {
      Assignment given = Assignment.of(where.name, argument);
      // With one equals sign it names no forcing.
      Assignment whole = new Assignment(given.origin(), "", argument);
      adjust(
          layouts,
          "--forcing",
          given.value().contains("=") ? given : whole,
          ForcingOptions::withRows);
    }
    return layouts;
  }

  private static DataLayout withRows(DataLayout layout, Assignment given) {
    Assignment condition = Assignment.of("", given.value());
    if (condition.name().isEmpty()) {
      throw given.error("write a heading, an equals sign and a value, as in 'Site ID=7'.");
    }
    return layout.where(condition.name(), condition.value());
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

  private static <T> void adjust(
      Map<String, T> measured, Option option, BiFunction<T, Assignment, T> change) {
    adjust(measured, "--forcing", option, change);
  }

  /** The kind is the option by which those that can take this one are given. */
  private static <T> void adjust(
      Map<String, T> measured, String kind, Option option, BiFunction<T, Assignment, T> change) {
    option.all().forEach(each -> adjust(measured, kind, Assignment.of(option.name, each), change));
  }

  /** Applies an argument to the forcing that it names, or else to all of them. */
  private static <T> void adjust(
      Map<String, T> measured, String kind, Assignment given, BiFunction<T, Assignment, T> change) {
    List<String> known = List.copyOf(measured.keySet());
    String name = Names.spelled(given.name(), known);
    if (known.isEmpty()) {
      throw given.error("this applies to a " + kind + ", and there is none.");
    } else if (!name.isEmpty() && !known.contains(name)) {
      throw given.error(
          "there is no " + kind + " for '" + name + "'." + Names.suggest(name, known));
    }
    measured.replaceAll(
        (key, f) -> name.isEmpty() || key.equals(name) ? change.apply(f, given) : f);
  }
}
