package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.model.samples.Measurements.brief;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.files.measurements.DataTable.Kind;
import org.lieavg.internal.files.measurements.MissingCodes.Suspect;
import org.lieavg.internal.model.samples.Measurements.Gap;
import org.lieavg.internal.model.samples.TimeAxis;

/** Collects the values of a table, row by row, and tells its gaps from its measurements. */
final class ValueReader {
  /** A number and a mark of its quality. After a number, k, m, M or G could be a factor. */
  private static final Pattern FLAGGED =
      Pattern.compile("([-+]?[\\d.,]*\\d) ?([*#?]{1,2}|[a-zA-Z&&[^kKmMG]])");

  private static final int MAX_MARKS_NAMED = 5;

  /** Why a row has no value: the cell as it is shown, and the reason in words. */
  private record Mark(String shown, String cause, boolean guessed) {}

  private final DataTable table;
  private final DataColumn column;
  private final ReadingOptions options;
  private final double missingFrom;
  private final NumberColumn numbers;
  private final Map<String, Mark> known = new HashMap<>();
  private final Int2ObjectOpenHashMap<Mark> marks = new Int2ObjectOpenHashMap<>();
  private final Set<String> flags = new LinkedHashSet<>();
  private int flagged;
  private int firstFlagged;
  private int count;

  ValueReader(DataTable table, DataColumn column, ReadingOptions options) {
    this.table = table;
    this.column = column;
    this.options = options;
    missingFrom = table.meaning(column).missingFrom();
    numbers =
        new NumberColumn(
            table,
            column,
            table.kind() == Kind.ARRAYS
                ? "Correct it, or leave the sample out."
                : "Correct it; if it marks a missing value, say so with --missing or missing(...).");
  }

  void add(DataRow row) {
    Cell cell = column.in(row);
    if (!cell.isNumber() && !isGap(cell)) {
      Matcher flag = FLAGGED.matcher(cell.text());
      if (flag.matches() && Cell.of(flag.group(1)).isNumber()) {
        cell = Cell.of(flag.group(1));
        flags.add(quote(flag.group(2)));
        firstFlagged = flagged++ == 0 ? row.line() : firstFlagged;
      }
    }
    if (isGap(cell)) {
      numbers.addGap();
      marks.put(count, known.computeIfAbsent(cell.text(), this::declared));
    } else {
      numbers.add(cell, row.line());
    }
    count++;
  }

  private boolean isGap(Cell cell) {
    for (Cell code : options.missing) {
      if (cell.isSameAs(code)) {
        return true;
      }
    }
    return cell.isNumber()
        ? cell.number() >= missingFrom
        : table.kind() != Kind.ARRAYS && (cell.isEmpty() || cell.marksGap());
  }

  private Mark declared(String text) {
    return text.isEmpty()
        ? new Mark("empty", "the value in " + column.quoted() + " is missing", false)
        : new Mark(
            quote(text), quote(text) + " in " + column.quoted() + " marks a missing value", false);
  }

  /**
   * The values in the order of the rows, with NaN at the gaps and codes.
   *
   * @param given whether the numbers are a program's, and are kept whatever they look like
   */
  double[] finish(DataColumn times, TimeAxis axis, int[] lines, boolean given) {
    double[] values = numbers.finish(times);
    if (flagged > 0) {
      note(
          "%s of the values in %s had a flag (%s) and %s kept without it; the first is at %s.",
          flagged,
          column.quoted(),
          String.join(", ", flags),
          flagged == 1 ? "was" : "were",
          table.source().place(firstFlagged));
    }
    for (Suspect suspect :
        options.hasNoCodes() ? List.<Suspect>of() : MissingCodes.find(values, axis)) {
      settle(suspect, values, lines[suspect.row()], given);
    }
    return values;
  }

  /** Leaves a code out, and refuses a number that may be one. */
  private void settle(Suspect suspect, double[] values, int line, boolean given) {
    String value = Cell.of(suspect.value()).text();
    String found =
        "%s occurs %s in %s, first at %s, %s"
            .formatted(
                value,
                suspect.count() == 1 ? "once" : suspect.count() + " times",
                column.quoted(),
                table.source().place(line),
                suspect.least() > suspect.most()
                    ? "beside no plain measurement"
                    : "far outside the other values (%s to %s)"
                        .formatted(brief(suspect.least()), brief(suspect.most())));
    String choice =
        "--missing %s or missing(%1$s); if it is a measurement, say --missing none or missing(\"none\")."
            .formatted(value);
    if (given) {
      if (suspect.isCode()) {
        note("%s, and was kept. If it marks a missing value, leave that sample out.", found);
      }
    } else if (suspect.isCode()) {
      Mark mark = new Mark(quote(value), value + " looks like a code for a missing value", true);
      for (int row = 0; row < values.length; row++) {
        if (values[row] == suspect.value()) {
          values[row] = Double.NaN;
          marks.put(row, mark);
        }
      }
      note("%s, and was taken for a code for a missing value. Confirm that with %s", found, choice);
    } else {
      throw table.error(
          line, found + ". If it is a code for a missing value, say so with " + choice);
    }
  }

  /** The gaps among the values that are kept from these rows, which are also counted in a note. */
  List<Gap> gaps(double[] values, IntUnaryOperator rows, int[] lines) {
    List<Gap> gaps = new ArrayList<>();
    Set<String> shown = new LinkedHashSet<>();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i])) {
        Mark mark = marks.get(rows.applyAsInt(i));
        shown.add(mark.shown);
        gaps.add(new Gap(i, lines[rows.applyAsInt(i)], mark.cause, mark.guessed));
      }
    }
    if (gaps.size() == values.length) {
      throw table.error(
          gaps.get(0).line(),
          "%s, and %s has no value in any row. Choose another column."
              .formatted(gaps.get(0).cause(), column.quoted()));
    } else if (!gaps.isEmpty()) {
      note(
          "%s of %s values in %s %s missing (%s) and left out; the first gap is at %s.",
          gaps.size(),
          values.length,
          column.quoted(),
          gaps.size() == 1 ? "is" : "are",
          String.join(", ", shown.stream().limit(MAX_MARKS_NAMED).toList()),
          table.source().place(gaps.get(0).line()));
    }
    return gaps;
  }

  private void note(String format, Object... arguments) {
    table.source().notes().add(format.formatted(arguments));
  }
}
