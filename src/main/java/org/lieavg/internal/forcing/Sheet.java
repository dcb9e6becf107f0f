package org.lieavg.internal.forcing;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Cells as text, from a file or a table, so that both are converted by the same rules.
 *
 * @param source the file or table, for messages
 * @param place where the row of a given index is, as "emissions.csv:7"
 * @param semicolons whether semicolons part the cells, which suggests decimal commas
 */
public record Sheet(
    String source, List<Cells> columns, IntFunction<String> place, boolean semicolons) {
  /** Raised, lowered and circled digits. */
  private static final Pattern RAISED = Pattern.compile("\\p{No}");

  /**
   * One column.
   *
   * @param number its position, from 1
   * @param headings what stands above it: none, or its name and then perhaps a unit or a group
   */
  public record Cells(int number, List<String> headings, List<String> cells) {
    String name() {
      return isNamed() ? headings.get(0) : "column " + number;
    }

    String quoted() {
      return isNamed() ? Names.quote(name()) : name();
    }

    private boolean isNamed() {
      return !headings.isEmpty() && !headings.get(0).isEmpty();
    }
  }

  public static Sheet of(double[] times, double[] values) {
    if (times.length != values.length) {
      throw new InputException(
          "A forcing needs one value for each time, but there are %s times and %s values."
              .formatted(times.length, values.length));
    }
    return new Sheet(
        "the samples",
        List.of(cells(1, "t", times), cells(2, "value", values)),
        row -> "the samples, index " + row,
        false);
  }

  public static Sheet of(Table table) {
    List<Cells> columns = new ArrayList<>();
    for (Column<?> column : table.columns()) {
      List<String> cells =
          IntStream.range(0, column.size()).mapToObj(i -> text(column, i)).toList();
      columns.add(new Cells(columns.size() + 1, List.of(column.name()), cells));
    }
    String name = table.name();
    String source = name == null || name.isBlank() ? "the table" : name;
    return new Sheet(source, columns, row -> source + ", row " + row, false);
  }

  /** A cell without padding, and with the plain forms of digits, spaces and the minus sign. */
  public static String plain(String cell) {
    String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('\u2212', '-').strip();
    // The plain form of 10² is 102, and a footnote's mark would become one more digit.
    boolean misread = !plain.equals(cell) && RAISED.matcher(cell).find() && Numbers.isNumber(plain);
    return misread ? cell.strip() : plain;
  }

  /** The samples in a column given by name or number, or else in the only column of values. */
  public Samples samples(@Nullable String column) {
    return samples(column, null);
  }

  /** The same; among several columns of values, one named {@code preferred} is taken. */
  public Samples samples(@Nullable String column, @Nullable String preferred) {
    int rows = columns.isEmpty() ? 0 : columns.get(0).cells().size();
    if (rows < 2) {
      throw new InputException(
          source + ": a forcing needs at least two rows, each with a time and a value.");
    }
    return new Samples(new Reading(this).series(Roles.of(this, column, preferred)));
  }

  InputException error(int row, String message) {
    return new InputException(place.apply(row) + ": " + message);
  }

  private static String text(Column<?> column, int row) {
    return column.isMissing(row) ? "" : plain(String.valueOf(column.get(row)));
  }

  private static Cells cells(int number, String name, double[] numbers) {
    return new Cells(
        number, List.of(name), Arrays.stream(numbers).mapToObj(Double::toString).toList());
  }
}
