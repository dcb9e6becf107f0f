package org.lieavg.forcing;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.measurements.Cell;
import org.lieavg.internal.files.measurements.ClockZone;
import org.lieavg.internal.files.measurements.ReadingOptions;
import org.lieavg.internal.files.measurements.TimeFormat;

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

  /**
   * Names the zone of the clock times, such as "Europe/Paris", "CET" or "+01:00". They are put on
   * its standard time, and so are those that name a zone of their own.
   */
  public DataLayout timeZone(String zone) {
    ClockZone known = ClockZone.parse(zone);
    if (known == null || !known.isKnown()) {
      throw new InputException(
          Names.quote(zone)
              + " is no known time zone. Write one like Europe/Paris, UTC or +01:00.");
    }
    return new DataLayout(options.with(o -> o.zone = known));
  }

  /** Says that each value holds at its time, and not for a whole month or week. */
  public DataLayout instants() {
    return new DataLayout(options.with(o -> o.instants = true));
  }

  /** Reads only the rows that have this value in that column, as for one site among several. */
  public DataLayout where(String column, String value) {
    var conditions =
        Stream.concat(options.where.stream(), Stream.of(Map.entry(column, value))).toList();
    return new DataLayout(options.with(o -> o.where = conditions));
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

  /**
   * Interpolates across gaps and long breaks that no other cycle fills, which are otherwise
   * refused.
   */
  public DataLayout bridgeGaps() {
    return new DataLayout(options.with(o -> o.bridgeGaps = true));
  }

  private DataLayout missing(Cell code) {
    List<Cell> codes = Stream.concat(options.missing.stream(), Stream.of(code)).toList();
    return new DataLayout(options.with(o -> o.missing = codes));
  }
}
