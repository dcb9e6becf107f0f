package org.lieavg.internal.files.measurements;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.forcing.Cell;
import org.lieavg.internal.forcing.DataColumn;
import org.lieavg.internal.forcing.DataTable;

/** EnergyPlus weather files, whose columns have fixed meanings and no headings. */
final class EpwFile {
  private static final int MINUTE = 4;
  private static final int FIRST_VALUE = 6;

  /** A column's short name, its name in words, and its code for a missing value. */
  private record Field(String name, String words, double missing) {}

  private static final double NONE = Double.NaN;
  private static final List<Field> FIELDS =
      List.of(
          new Field("year", "year", NONE),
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
          new Field("global_illuminance", "global horizontal illuminance", 999999),
          new Field("direct_illuminance", "direct normal illuminance", 999999),
          new Field("diffuse_illuminance", "diffuse horizontal illuminance", 999999),
          new Field("zenith_luminance", "zenith luminance", 9999),
          new Field("wind_direction", "wind direction", 999),
          new Field("wind_speed", "wind speed", 999),
          new Field("total_sky_cover", "total sky cover", 99),
          new Field("opaque_sky_cover", "opaque sky cover", 99),
          new Field("visibility", "visibility", 9999),
          new Field("ceiling_height", "ceiling height", 99999),
          new Field("weather_observation", "present weather observation", NONE),
          new Field("weather_codes", "present weather codes", NONE),
          new Field("precipitable_water", "precipitable water", 999),
          new Field("aerosol_optical_depth", "aerosol optical depth", 0.999),
          new Field("snow_depth", "snow depth", 999),
          new Field("days_since_snowfall", "days since last snowfall", 99),
          new Field("albedo", "albedo", 999),
          new Field("precipitation", "liquid precipitation depth", 999),
          new Field("precipitation_hours", "liquid precipitation quantity", 99));

  private EpwFile() {}

  /** The index of the line that ends an EPW file's heading; -1 for any other file. */
  static int endOfHeading(List<String> lines) {
    if (!lines.isEmpty() && lines.get(0).matches("(?i)\\W*LOCATION\\W.*")) {
      for (int i = 1; i < Math.min(lines.size(), 20); i++) {
        if (lines.get(i).matches("(?i)\\W*DATA PERIODS\\W.*")) {
          return i;
        }
      }
    }
    return -1;
  }

  /** The table in the rows below the heading. Hour 1 is the hour that ends at 1:00. */
  static DataTable table(String name, List<DataRow> rows) {
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    for (DataRow row : rows) {
      if (row.cells().size() <= FIRST_VALUE) {
        throw new InputException(
            "%s:%s: a row of an EPW file has a year, month, day, hour, minute and flags, and then the values. Correct or delete this one."
                .formatted(name, row.line()));
      }
    }
    List<DataColumn> columns = new ArrayList<>();
    for (Field field : FIELDS.subList(0, Math.min(width, FIELDS.size()))) {
      int column = columns.size();
      List<Cell> cells = rows.stream().map(row -> row.cell(column)).toList();
      // Hourly files fill the minutes with 0, 60 or 30, and mean the same.
      if (column == MINUTE && cells.stream().distinct().count() == 1) {
        cells = Collections.nCopies(cells.size(), Cell.of(0));
      }
      columns.add(
          new DataColumn(column + 1, List.of(field.name, field.words), cells, field.missing));
    }
    int[] lines = rows.stream().mapToInt(DataRow::line).toArray();
    return new DataTable(name, DataTable.Kind.TEXT, columns, lines, List.of());
  }
}
