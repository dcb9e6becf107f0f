package org.lieavg.internal.files.measurements;

import static java.time.temporal.ChronoField.AMPM_OF_DAY;
import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_DAY;
import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.DAY_OF_YEAR;
import static java.time.temporal.ChronoField.HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.ChronoField.OFFSET_SECONDS;
import static java.time.temporal.ChronoField.SECOND_OF_MINUTE;
import static java.time.temporal.ChronoField.YEAR;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.WeekFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.samples.TimeAxis;

/** The user's word on how times are written: a pattern, or "serial", "unix" or "number". */
public final class TimeFormat {
  private static final Map<String, String> STRFTIME =
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(
              "Y=uuuu y=uu m=MM b=MMM B=MMMM d=dd j=DDD H=HH I=hh M=mm S=ss f=SSSSSS p=a z=[XXX][XX]"
                  + " a=EEE A=EEEE G=uuuu V=ww");
  private static final Pattern DIRECTIVE = Pattern.compile("%-?(.)|[A-Za-z]+");
  private static final Pattern QUOTED_OR_NOT = Pattern.compile("'[^']*'|[^']+");

  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
  private static final CharMatcher SPACE = CharMatcher.is(' ');
  private static final TemporalField WEEK = WeekFields.SUNDAY_START.weekOfWeekBasedYear();

  /** Unix time at the year 10000, and the same as a serial date. */
  private static final double LAST_SECOND = 253402300800.0;

  private static final double LAST_SERIAL = 2958466;

  private final String written;

  /** The pattern in Java's letters, parted at its spaces. */
  private final List<String> words;

  /** The pattern with its own widths, then with any; none for a named format. */
  private final List<DateTimeFormatter> parsers;

  private final boolean shortYear;
  private final boolean monthly;

  public TimeFormat(String written) {
    this.written = written.strip();
    String pattern = isNamed() ? "" : javaPattern(this.written);
    words = List.of(pattern.split(" +"));
    try {
      parsers = isNamed() ? List.of() : List.of(parser(pattern, false), parser(pattern, true));
    } catch (IllegalArgumentException e) {
      throw error(e.getMessage() + ".");
    }
    String letters = pattern.replaceAll("'[^']*'", "");
    boolean hour = letters.matches(".*[HhkK].*");
    shortYear = letters.matches("[^u]*uu[^u]*");
    monthly = !hour && !letters.matches(".*[dD].*");
    if (letters.contains("m") && !hour) {
      throw error("it has minutes (mm) but no hour. The month is MM.");
    } else if (letters.contains("d") && !letters.contains("M")) {
      throw error("it has a day (dd) but no month (MM). The day of the year is DDD.");
    } else if (!isNamed() && !hour && !letters.matches(".*[MDw].*")) {
      throw error("it has neither a date nor an hour.");
    }
  }

  /** The time in these cells, taken side by side; null if they do not have this format. */
  public @Nullable Timestamp read(List<Cell> cells) {
    return read(cells, Timestamp.NO_YEAR_LEAP, Timestamp.SERIAL_ZERO);
  }

  @Nullable Timestamp read(List<Cell> cells, int yearIfNone, int serialZero) {
    if (parsers.isEmpty()) {
      double number = cells.stream().mapToDouble(Cell::number).sum();
      if (written.equalsIgnoreCase("serial")) {
        return number >= 0 && number < LAST_SERIAL ? Timestamp.ofSerial(number, serialZero) : null;
      }
      return number >= 0 && number < LAST_SECOND ? Timestamp.ofEpochSecond(number) : null;
    }
    List<String> texts = new ArrayList<>();
    for (Cell cell : cells) {
      // A spreadsheet drops the leading zeros of 0030.
      boolean digits = words.size() == cells.size() && DIGITS.matchesAllOf(cell.text());
      int width = digits ? words.get(texts.size()).length() : 0;
      texts.add(Strings.padStart(cell.text(), width, '0'));
    }
    String text = SPACE.collapseFrom(String.join(" ", texts), ' ');
    for (DateTimeFormatter parser : parsers) {
      ParsePosition position = new ParsePosition(0);
      try {
        TemporalAccessor fields = parser.parseUnresolved(text, position);
        if (fields != null && position.getIndex() == text.length()) {
          return stamp(fields, yearIfNone);
        }
      } catch (DateTimeException | ArithmeticException e) {
        return null;
      }
    }
    return null;
  }

  boolean isPlainNumber() {
    return written.equalsIgnoreCase("number");
  }

  public boolean isNamed() {
    return written.matches("(?i)serial|unix|number");
  }

  @Override
  public String toString() {
    return Names.quote(written);
  }

  /** The fields are put together here because Java's own resolver has no date without a year. */
  private @Nullable Timestamp stamp(TemporalAccessor fields, int yearIfNone) {
    double year = field(fields, YEAR, yearIfNone);
    year =
        shortYear && fields.isSupported(YEAR) && year >= 2000
            ? Timestamp.fullYear(year - 2000)
            : year;
    double day = Double.NaN;
    if (fields.isSupported(WEEK)) {
      return Timestamp.ofWeek(
          fields.isSupported(YEAR) ? year : DateParts.NO_YEAR_OF_WEEKS, fields.getLong(WEEK));
    } else if (monthly) {
      return Timestamp.ofMonth(year, field(fields, MONTH_OF_YEAR, 0));
    } else if (fields.isSupported(MONTH_OF_YEAR) || fields.isSupported(DAY_OF_YEAR)) {
      day =
          fields.isSupported(MONTH_OF_YEAR)
              ? Timestamp.day(year, field(fields, MONTH_OF_YEAR, 1), field(fields, DAY_OF_MONTH, 1))
              : DateParts.dayOfYear(year, field(fields, DAY_OF_YEAR, 1));
      if (Double.isNaN(day)) {
        return null;
      }
    }
    double hour = Double.NaN;
    for (ChronoField kind :
        List.of(HOUR_OF_DAY, CLOCK_HOUR_OF_DAY, HOUR_OF_AMPM, CLOCK_HOUR_OF_AMPM)) {
      hour = field(fields, kind, hour);
    }
    if (fields.isSupported(AMPM_OF_DAY) && hour <= 12) {
      hour = hour % 12 + 12 * field(fields, AMPM_OF_DAY, 0);
    }
    double minute = field(fields, MINUTE_OF_HOUR, 0);
    double second = field(fields, SECOND_OF_MINUTE, 0) + 1e-9 * field(fields, NANO_OF_SECOND, 0);
    double seconds = 3600 * hour + 60 * minute + second;
    boolean wrong = hour < 0 || minute < 0 || minute > 59 || second < 0 || second >= 61;
    double offset = field(fields, OFFSET_SECONDS, Double.NaN);
    ClockZone zone = Double.isNaN(offset) ? null : ClockZone.ofOffset(offset);
    return wrong || seconds > TimeAxis.DAY || Double.isNaN(day) && Double.isNaN(hour)
        ? null
        : new Timestamp(day, day, seconds, zone, TimeAxis.Scale.DATES);
  }

  private static double field(TemporalAccessor fields, ChronoField field, double otherwise) {
    return fields.isSupported(field) ? fields.getLong(field) : otherwise;
  }

  /** Takes strftime's directives, and YYYY-MM-DD HH:MM:SS as people mean it. */
  private String javaPattern(String pattern) {
    if (pattern.contains("%")) {
      return DIRECTIVE
          .matcher(pattern)
          .replaceAll(
              found -> {
                String letters =
                    found.group(1) == null
                        ? "'" + found.group() + "'"
                        : STRFTIME.get(found.group(1));
                if (letters == null) {
                  throw error(found.group() + " is not known.");
                }
                return letters;
              });
    }
    return QUOTED_OR_NOT
        .matcher(pattern.replaceAll("(?<=[dD])T(?=[Hh])", "'T'"))
        .replaceAll(
            found -> {
              String part = found.group();
              if (!part.startsWith("'")) {
                part =
                    part.replaceAll("[yY]", "u")
                        .replaceAll("(?<=[Hh][:.]?)MM", "mm")
                        .replaceAll("(?<=mm[:.]?)SS", "ss");
                part = part.contains("M") ? part.replace('D', 'd') : part;
              }
              return Matcher.quoteReplacement(part);
            });
  }

  private static DateTimeFormatter parser(String pattern, boolean anyWidth) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    return (anyWidth ? builder.parseLenient() : builder)
        .appendPattern(pattern.replaceAll(" +", " "))
        .toFormatter(Locale.US);
  }

  private InputException error(String cause) {
    return new InputException(
        "The time format %s cannot be used: %s Write one like dd/MM/yyyy HH:mm or %%d/%%m/%%Y %%H:%%M, or serial, unix or number."
            .formatted(this, cause));
  }
}
