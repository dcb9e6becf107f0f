package org.lieavg.internal.files.measurements;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.files.measurements.DataTable.Meaning;

/** EnergyPlus weather files, whose columns have fixed meanings and no headings. */
final class EpwFile {
  /** The lines within which the heading ends. */
  static final int MAX_HEADING = 20;

  private static final int HOUR = 3;
  private static final int MINUTE = 4;
  private static final int FIRST_VALUE = 6;

  /** A column's short name, its name in words, and the least code for a missing value. */
  private record Field(String name, String words, double missing) {}

  private static final double NONE = Double.NaN;
  private static final List<Field> FIELDS =
      List.of(
          new Field("time", "year", NONE),
          new Field("month", "month", NONE),
          new Field("day", "day", NONE),
          new Field("hour", "hour", NONE),
          new Field("minute", "minute", NONE),
          new Field("flags", "data source", NONE),
          new Field("temp_air", "dry bulb temperature", 99.9),
          new Field("temp_dew", "dew point temperature", 99.9),
          new Field("relative_humidity", "relative humidity", 999),
          new Field("pressure", "atmospheric station pressure", 999999),
          new Field("etr", "extraterrestrial horizontal radiation", 9999),
          new Field("etrn", "extraterrestrial direct normal radiation", 9999),
          new Field("infrared", "horizontal infrared radiation intensity", 9999),
          new Field("ghi", "global horizontal radiation", 9999),
          new Field("dni", "direct normal radiation", 9999),
          new Field("dhi", "diffuse horizontal radiation", 9999),
          new Field("global_illuminance", "global horizontal illuminance", 999900),
          new Field("direct_illuminance", "direct normal illuminance", 999900),
          new Field("diffuse_illuminance", "diffuse horizontal illuminance", 999900),
          new Field("zenith_luminance", "zenith luminance", 9999),
          new Field("wind_direction", "wind direction", 999),
          new Field("wind_speed", "wind speed", 999),
          new Field("total_sky_cover", "total sky cover", 99),
          new Field("opaque_sky_cover", "opaque sky cover", 99),
          new Field("visibility", "visibility", 777),
          // 77777 is an unlimited ceiling and 88888 a cirroform one, as 777.7 is unlimited sight.
          new Field("ceiling_height", "ceiling height", 77777),
          new Field("weather_observation", "present weather observation", NONE),
          new Field("weather_codes", "present weather codes", NONE),
          new Field("precipitable_water", "precipitable water", 999),
          new Field("aerosol_optical_depth", "aerosol optical depth", 0.999),
          new Field("snow_depth", "snow depth", 999),
          new Field("days_since_snowfall", "days since last snowfall", 99),
          new Field("albedo", "albedo", 999),
          new Field("precipitation", "liquid precipitation depth", 999),
          new Field("precipitation_hours", "liquid precipitation quantity", 99));

  private final DataTable.Source source;
  private final RowStream rows;
  private int perHour = 1;

  /** Whether the records of an hour begin at its start, as minutes of 0, 15, 30 and 45 say. */
  private boolean fromStart;

  private double lastHour = Double.NaN;
  private int place;

  private EpwFile(String name, RowStream all) {
    source = new DataTable.Source(name, DataTable.Kind.TEXT, 0, new ArrayList<>());
    List<DataRow> first = new ArrayList<>();
    for (DataRow row; first.size() <= 60 && (row = all.next()) != null; ) {
      first.add(row);
    }
    while (perHour < first.size()
        && first.get(perHour).cell(HOUR).equals(first.get(0).cell(HOUR))) {
      perHour++;
    }
    fromStart =
        perHour > 1
            && first.get(0).cell(MINUTE).number() == 0
            && first.get(1).cell(MINUTE).number() > 0;
    rows = all.after(first);
  }

  /** The index of the line that ends an EPW file's heading; -1 for any other file. */
  static int endOfHeading(List<String> lines) {
    if (!lines.isEmpty() && lines.get(0).matches("(?i)\\W*LOCATION\\W.*")) {
      for (int i = 1; i < lines.size(); i++) {
        if (lines.get(i).matches("(?i)\\W*DATA PERIODS\\W.*")) {
          return i;
        }
      }
    }
    return -1;
  }

  /** The table in the rows below the heading. */
  static DataTable table(String name, RowStream rows) {
    EpwFile file = new EpwFile(name, rows);
    List<DataRow> header =
        List.of(
            DataRow.of(FIELDS.stream().map(Field::name).toList()),
            DataRow.of(FIELDS.stream().map(Field::words).toList()));
    return new DataTable(file.source, header, file::meaning, file::next);
  }

  /** Radiation and precipitation are sums over the time since the record before. */
  private Meaning meaning(int column) {
    Field field = FIELDS.get(column < FIELDS.size() ? column : 0);
    double width =
        field.words.matches(".*(?:radiation.*|precipitation depth)") ? 1.0 / 24 / perHour : 0;
    return new Meaning(field.missing, fromStart ? 0 : width, width);
  }

  /**
   * The next row, with its whole time in the first cell. Hour 1 is the hour that ends at 1:00, and
   * its records are placed by their order, since programs fill the minutes in several ways.
   */
  private @Nullable DataRow next() {
    DataRow row = rows.next();
    while (row != null && row.comment()) {
      row = rows.next();
    }
    if (row == null) {
      return null;
    }
    double year = Timestamp.fullYear(row.cell(0).number());
    double day = Timestamp.day(year, row.cell(1).number(), row.cell(2).number());
    double hour = row.cell(HOUR).number();
    place = 24 * day + hour == lastHour ? place + 1 : 0;
    lastHour = 24 * day + hour;
    if (row.cells().size() <= FIRST_VALUE
        || !(hour >= 0 && hour <= 24)
        || Double.isNaN(day)
        || place >= perHour) {
      throw source.error(
          row.line(),
          "a row of an EPW file has a year, month, day, hour, minute and flags, and then the values, and each hour has as many rows as the first. Correct or delete this one.");
    }
    double seconds = 3600 * (hour - 1) + 3600.0 * (place + (fromStart ? 0 : 1)) / perHour;
    Cell time = Cell.of(row.cell(0).text(), Timestamp.of(day, seconds));
    List<Cell> cells = row.cells();
    List<Cell> timed =
        new AbstractList<>() {
          @Override
          public Cell get(int index) {
            return index == 0 ? time : cells.get(index);
          }

          @Override
          public int size() {
            return cells.size();
          }
        };
    return new DataRow(row.line(), timed, false);
  }
}
