package org.lieavg.forcing;

import java.util.List;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Facade;
import org.lieavg.internal.forcing.Cell;
import org.lieavg.internal.forcing.ReadingOptions;
import org.lieavg.internal.forcing.TimeFormat;

/**
 * How a file or table of measurements is laid out, where that cannot be guessed. Whatever is not
 * stated is still found. Immutable.
 *
 * <pre>{@code
 * ForcingFile.read("station.csv", DataLayout.guessed().column("NO2").missing(-200))
 * }</pre>
 */
public final class DataLayout extends Facade<ReadingOptions> {
  private final ReadingOptions options;

  private DataLayout(ReadingOptions options) {
    super(options);
    this.options = options;
  }

  /** The layout that states nothing. */
  public static DataLayout guessed() {
    return new DataLayout(new ReadingOptions());
  }

  /** Names the column of values, by its heading or by its number from 1, such as "3". */
  public DataLayout column(String column) {
    return new DataLayout(options.with(o -> o.column = column));
  }

  /**
   * Names the columns that make up the time, by heading or number. Without a format or telling
   * headings, they are a date and a time of day, or a year, month, day, hour, minute and second.
   */
  public DataLayout timeColumns(String... columns) {
    return new DataLayout(options.with(o -> o.timeColumns = List.of(columns)));
  }

  /**
   * States how the times are written: a pattern such as {@code dd/MM/yyyy HH:mm} or {@code %d/%m/%Y
   * %H:%M}, with a space between columns; {@code serial} for a spreadsheet's dates; {@code unix}
   * for seconds since 1970; or {@code number} for numbers that only look like dates.
   *
   * @throws InputException if the pattern gives neither a date nor a time of day
   */
  public DataLayout timeFormat(String format) {
    return new DataLayout(options.with(o -> o.timeFormat = new TimeFormat(format)));
  }

  /** Names the line of a file, or the row of a sheet, that holds the headings. The first is 1. */
  public DataLayout headerRow(int row) {
    if (row < 1) {
      throw new InputException("The header row is counted from 1, so it cannot be " + row + ".");
    }
    return new DataLayout(options.with(o -> o.headerRow = row));
  }

  /** Names a workbook's sheet, or gives its number from 1. By default it is the fullest. */
  public DataLayout sheet(String sheet) {
    return new DataLayout(options.with(o -> o.sheet = sheet));
  }

  /** Adds a number that marks a missing value, such as -200. */
  public DataLayout missing(double code) {
    return missing(Cell.of(code));
  }

  /**
   * Adds a word that marks a missing value, such as "Calib". The word "none" also says that no
   * undeclared number is a code, however much it looks like one.
   */
  public DataLayout missing(String code) {
    return missing(Cell.of(code));
  }

  /** Interpolates across gaps that no other cycle fills, which are otherwise refused. */
  public DataLayout bridgeGaps() {
    return new DataLayout(options.with(o -> o.bridgeGaps = true));
  }

  private DataLayout missing(Cell code) {
    List<Cell> codes = Stream.concat(options.missing.stream(), Stream.of(code)).toList();
    return new DataLayout(options.with(o -> o.missing = codes));
  }
}
