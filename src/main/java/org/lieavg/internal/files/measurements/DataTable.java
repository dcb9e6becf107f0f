package org.lieavg.internal.files.measurements;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.lieavg.InputException;
import org.lieavg.internal.model.samples.Samples;

/** A table from a file or from memory: its headings, the rows at its top, and a stream of all. */
final class DataTable {
  private static final Pattern UNIT = Pattern.compile("\\s*[(\\[].*");

  /** Where a table comes from. */
  enum Kind {
    ARRAYS(", index "),
    TABLE(", row "),
    WORKBOOK(", row "),
    TEXT(":"),
    /** Text parted by semicolons, which suggest decimal commas. */
    SEMICOLONS(":");

    final String joint;

    Kind(String joint) {
      this.joint = joint;
    }

    boolean isFile() {
      return compareTo(WORKBOOK) >= 0;
    }

    /** A row for a message, as "emissions.csv:7". */
    String place(String source, int line) {
      return source + joint + line;
    }
  }

  /**
   * @param name the file or table, for messages
   * @param serialZero the day since 1970 from which serial dates count
   * @param notes what is assumed or passed over; they grow as the rows are read
   */
  record Source(String name, Kind kind, int serialZero, List<String> notes) {
    String place(int line) {
      return kind.place(name, line);
    }

    InputException error(int line, String message) {
      return new InputException(place(line) + ": " + message);
    }
  }

  /**
   * What a file's format says of the values in a column.
   *
   * @param missingFrom the least number that marks a gap
   * @param lead the days by which the interval that a value stands for begins before its time
   * @param width the days that it lasts
   */
  record Meaning(double missingFrom, double lead, double width) {
    static final Meaning PLAIN = new Meaning(Double.NaN, 0, 0);
  }

  private final Source source;
  private final List<DataRow> header;
  private final IntFunction<Meaning> meanings;
  private final List<DataRow> head = new ArrayList<>();
  private final List<DataColumn> columns = new ArrayList<>();
  private final RowStream rest;

  /** The header's rows are the names, and then perhaps units or groups. */
  DataTable(Source source, List<DataRow> header, RowStream rows) {
    this(source, header, column -> Meaning.PLAIN, rows);
  }

  DataTable(Source source, List<DataRow> header, IntFunction<Meaning> meanings, RowStream rows) {
    this.source = source;
    this.header = header;
    this.meanings = meanings;
    rest = rows;
    // Workbooks and some programs leave out the empty cells at the end of a row.
    long width = header.isEmpty() ? 0 : header.get(0).filled();
    for (DataRow row; head.size() < RowStream.HEAD && (row = rows.next()) != null; ) {
      head.add(row);
      width = Math.max(width, row.cells().size());
    }
    while (columns.size() < width) {
      int c = columns.size();
      columns.add(
          new DataColumn(
              c + 1,
              header.stream().map(row -> row.cell(c).text()).toList(),
              Lists.transform(head, row -> row.cell(c))));
    }
  }

  Samples samples(ReadingOptions options) {
    ReadingOptions rest = options;
    DataTable table = this;
    MonthColumns months = MonthColumns.in(this, options);
    if (months != null) {
      rest = months.options();
      table = months.table();
    }
    for (var condition : rest.where) {
      table = RowChoice.where(table, condition.getKey(), condition.getValue());
    }
    if (table.head.size() < 2) {
      throw new InputException(
          source.name + ": a forcing needs at least two rows, each with a time and a value.");
    }
    return new Samples(new TableReader(table, rest).measurements());
  }

  Source source() {
    return source;
  }

  String name() {
    return source.name;
  }

  Kind kind() {
    return source.kind;
  }

  int serialZero() {
    return source.serialZero;
  }

  List<DataColumn> columns() {
    return columns;
  }

  Meaning meaning(DataColumn column) {
    return meanings.apply(column.number() - 1);
  }

  /** The rows at the top. */
  List<DataRow> head() {
    return head;
  }

  /** All the rows. Ask only once. */
  RowStream rows() {
    return rest.after(head);
  }

  /** This table with other rows. */
  DataTable with(RowStream rows) {
    return new DataTable(source, header, meanings, rows);
  }

  /** The column with this heading, or else with this number. */
  DataColumn column(String name) {
    List<DataColumn> matching = matching(columns, Cell.of(name).text());
    if (matching.size() == 1) {
      return matching.get(0);
    }
    return columns.stream()
        .filter(c -> matching.isEmpty() && name.equals(String.valueOf(c.number())))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "%s: there is %s column '%s'. Choose by name or number among %s."
                        .formatted(
                            source.name,
                            matching.isEmpty() ? "no" : "more than one",
                            name,
                            DataColumn.list(columns))));
  }

  /** The columns with this heading: exactly, else in another case, else before a unit. */
  static List<DataColumn> matching(List<DataColumn> columns, String name) {
    List<Predicate<String>> tests =
        List.of(
            name::equals,
            name::equalsIgnoreCase,
            h -> UNIT.matcher(h).replaceFirst("").equalsIgnoreCase(name));
    return tests.stream()
        .map(test -> columns.stream().filter(c -> c.headings().stream().anyMatch(test)).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  InputException error(int line, String message) {
    return source.error(line, message);
  }

  /** An error at the first row. */
  InputException error(String message) {
    return error(head.get(0).line(), message);
  }
}
