package org.lieavg.internal.files.measurements;

import static org.lieavg.internal.Names.quote;
import static org.lieavg.internal.model.samples.TimeAxis.DAY;

import com.google.common.primitives.Doubles;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.files.measurements.DataTable.Meaning;
import org.lieavg.internal.model.samples.Measurements.Spacing;
import org.lieavg.internal.model.samples.TimeAxis;
import org.lieavg.internal.model.samples.TimeAxis.Scale;

/** Collects clock times and dates. What no single row shows is settled once all are in. */
final class CalendarReader implements TimeReader {
  private final DataTable table;
  private final TimeColumns time;
  private final StampColumn dates;
  private final @Nullable StampColumn clocks;
  private final @Nullable DataColumn zoneColumn;
  private final Meaning meaning;
  private final ReadingOptions options;

  /** Days since 1970 in each reading of the dates; floats hold them exactly. */
  private final FloatArrayList dayFirst = new FloatArrayList();

  private final FloatArrayList monthFirst = new FloatArrayList();
  private final DoubleArrayList seconds = new DoubleArrayList();

  /** Empty until a row names one. */
  private final List<@Nullable ClockZone> zones = new ArrayList<>();

  private final Map<String, @Nullable ClockZone> zonesByName = new HashMap<>();
  private int yearIfNone = Timestamp.NO_YEAR;
  private @Nullable Timestamp first;
  private @Nullable DataRow ambiguous;
  private double last = Double.NEGATIVE_INFINITY;

  CalendarReader(
      DataTable table,
      TimeColumns time,
      Meaning meaning,
      List<DataColumn> spare,
      ReadingOptions options) {
    this.table = table;
    this.time = time;
    this.meaning = meaning;
    this.options = options;
    dates = time.stamps().get(0);
    clocks = time.stamps().size() > 1 ? time.stamps().get(1) : null;
    zoneColumn = spare.stream().filter(CalendarReader::isZone).findFirst().orElse(null);
  }

  /** Without a telling heading, only a known zone counts: TEST and BEST are none. */
  private static boolean isZone(DataColumn column) {
    boolean headed = column.isCalled(TimeHeadings.ZONE);
    return column.mostly(
        cell -> {
          ClockZone zone =
              headed || !cell.isNumber() && cell.text().length() > 2 ? zone(cell) : null;
          return zone != null && (headed || zone.isKnown());
        });
  }

  private static @Nullable ClockZone zone(Cell cell) {
    return cell.isNumber() && Math.abs(cell.number()) <= 14
        ? ClockZone.ofOffset(3600 * cell.number())
        : ClockZone.parse(cell.text());
  }

  @Override
  public boolean add(DataRow row) {
    Timestamp stamp = date(row);
    Timestamp clock = clocks == null ? stamp : clocks.in(row, yearIfNone);
    if (clock == null) {
      throw time.stamps().get(1).unread(table, row);
    }
    dayFirst.add((float) stamp.dayFirst());
    monthFirst.add((float) stamp.monthFirst());
    double second = clock.hasClock() ? clock.seconds() : 0;
    ClockZone zone =
        clock.zone() != null || zoneColumn == null ? clock.zone() : zone(row, zoneColumn);
    if (zone != null || !zones.isEmpty()) {
      while (zones.size() < seconds.size()) {
        zones.add(null);
      }
      zones.add(zone);
    }
    seconds.add(second);
    if (ambiguous == null && stamp.dayFirst() != stamp.monthFirst()) {
      ambiguous = row;
    }
    double before = last;
    double day = Double.isNaN(stamp.dayFirst()) ? stamp.monthFirst() : stamp.dayFirst();
    last = (stamp.hasDate() ? day * DAY : 0) + second;
    return last > before;
  }

  private @Nullable ClockZone zone(DataRow row, DataColumn column) {
    Cell cell = column.in(row);
    ClockZone zone = zonesByName.computeIfAbsent(cell.text(), text -> zone(cell));
    if (zone == null && !cell.isEmpty()) {
      throw table.error(
          row.line(),
          "%s in %s is no time zone. Write one like EST, +01:00 or Europe/Paris."
              .formatted(quote(cell.text()), column.quoted()));
    }
    return zone;
  }

  /** Dates without a year are in a leap year only if they need one. */
  private Timestamp date(DataRow row) {
    Timestamp stamp = dates.in(row, yearIfNone);
    if (stamp == null && yearIfNone == Timestamp.NO_YEAR) {
      yearIfNone = Timestamp.NO_YEAR_LEAP;
      stamp = dates.in(row, yearIfNone);
      for (int i = 0; stamp != null && i < dayFirst.size(); i++) {
        dayFirst.set(i, (float) day(dayFirst.getFloat(i)).withYear(yearIfNone).toEpochDay());
        monthFirst.set(i, dayFirst.getFloat(i));
      }
    }
    first = first == null ? stamp : first;
    if (stamp == null
        || first == null
        || stamp.hasDate() != first.hasDate()
        || stamp.scale() != first.scale()) {
      throw dates.unread(table, row);
    }
    return stamp;
  }

  @Override
  public TimeAxis finish(int[] lines) {
    seconds.trim();
    double[] times = seconds.elements();
    boolean daily = all(i -> times[i] == times[0]);
    Scale scale =
        first == null || !first.hasDate() ? Scale.CLOCK : daily ? first.scale() : Scale.TIMESTAMPS;
    FloatArrayList days = scale == Scale.CLOCK ? unwound(times) : days(scale);
    if (time.running() && scale != Scale.CLOCK && !TimeAxis.hasYear(days.getFloat(0))) {
      countYears(days);
    }
    scale = scale == Scale.DATES && !options.instants && isMonthly(days) ? Scale.MONTHS : scale;
    boolean interval = scale == Scale.WEEKS || scale == Scale.MONTHS;
    for (int i = 0; i < times.length; i++) {
      times[i] = days.getFloat(i) * DAY + (interval ? 0 : times[i]);
    }
    if (!daily) {
      StandardTime.convert(
          times,
          zones,
          options.zone,
          row -> table.source().place(lines[row]),
          table.source().notes());
    }
    // Counting from a nearby midnight keeps the phases exact to rounding.
    double lead = meaning.lead() * DAY;
    double earliest = Doubles.min(times) - lead;
    double origin = scale == Scale.CLOCK ? 0 : Math.floor(earliest / DAY);
    for (int i = 0; i < times.length; i++) {
      times[i] = (times[i] - origin * DAY - lead) / DAY;
    }
    return interval && options.instants
        ? new TimeAxis(Scale.DATES, null, origin, times, 0)
        : new TimeAxis(scale, null, origin, times, scale == Scale.WEEKS ? 7 : meaning.width());
  }

  private FloatArrayList days(Scale scale) {
    if (ambiguous == null) {
      return dayFirst;
    }
    double a = spread(dayFirst);
    double b = spread(monthFirst);
    // Of two readings, timestamps take the one in which they fill successive days.
    boolean sparse =
        scale == Scale.DATES
            || scale == Scale.TIMESTAMPS && seconds.size() < 2 * (Math.min(a, b) + 1);
    boolean open = Double.isNaN(a) && Double.isNaN(b) || sparse && !Double.isNaN(a + b);
    if (open) {
      throw table.error(
          ambiguous.line(),
          scale == Scale.WEEKS
              ? "the years that have a week 53 are neither ISO's nor MMWR's. Give each week's date."
              : "the dates do not show whether the day or the month comes first in "
                  + quote(dates.text(ambiguous))
                  + ". Say which with --time-format or timeFormat(...): dd/MM/yyyy or MM/dd/yyyy.");
    }
    return Double.isNaN(b) || a <= b || scale == Scale.WEEKS && a >= 0 ? dayFirst : monthFirst;
  }

  private static double spread(FloatArrayList days) {
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < days.size(); i++) {
      least = Math.min(least, days.getFloat(i));
      most = Math.max(most, days.getFloat(i));
    }
    return most - least;
  }

  /** In rows that are in order, a date without a year begins a new one when it goes back. */
  private static void countYears(FloatArrayList days) {
    int years = 0;
    float before = days.getFloat(0);
    for (int i = 1; i < days.size(); i++) {
      float day = days.getFloat(i);
      years += day < before - 183 ? 1 : 0;
      before = day;
      days.set(i, (float) day(day).plusYears(years).toEpochDay());
    }
  }

  /** Whether the dates are the firsts or the ends of successive months. Ends become firsts. */
  private boolean isMonthly(FloatArrayList days) {
    boolean ends = all(i -> day(days.getFloat(i) + 1).getDayOfMonth() == 1);
    if (days.size() < 3 || !ends && !all(i -> day(days.getFloat(i)).getDayOfMonth() == 1)) {
      return false;
    }
    double[] sorted =
        IntStream.range(0, days.size()).mapToDouble(days::getFloat).sorted().distinct().toArray();
    if (sorted.length < 3 || Spacing.of(sorted).usual() > 31) {
      return false;
    }
    for (int i = 0; i < days.size(); i++) {
      days.set(i, (float) day(days.getFloat(i)).withDayOfMonth(1).toEpochDay());
    }
    table
        .source()
        .notes()
        .add(
            "Each date %s a month, so its value was taken for the whole month. If it was measured on that day, say --instants or instants()."
                .formatted(ends ? "ends" : "begins"));
    return true;
  }

  /** The day of each clock time: a list that goes round the clock more than once runs on. */
  private FloatArrayList unwound(double[] shown) {
    int n = shown.length;
    float[] days = new float[n];
    long distinct = Arrays.stream(shown).distinct().count();
    long descents = IntStream.range(1, n).filter(i -> shown[i] < shown[i - 1]).count();
    boolean closing = distinct == n - 1 && shown[0] == shown[n - 1] && descents == 1;
    if (closing || (distinct < n - 1 && descents <= n / distinct + 1)) {
      for (int row = 1; row < n; row++) {
        days[row] = days[row - 1] + (shown[row] < shown[row - 1] ? 1 : 0);
      }
      if (!closing && shown[0] == 12 * 3600 && all(i -> shown[i] < 13 * 3600)) {
        throw table.error(
            DataColumn.list(dates.parts()) + " looks like a 12-hour clock. Add AM and PM.");
      }
    }
    return FloatArrayList.wrap(days);
  }

  private boolean all(IntPredicate test) {
    return IntStream.range(0, seconds.size()).allMatch(test);
  }

  private static LocalDate day(float sinceEpoch) {
    return LocalDate.ofEpochDay((long) sinceEpoch);
  }
}
