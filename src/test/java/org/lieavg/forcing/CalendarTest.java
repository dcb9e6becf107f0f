package org.lieavg.forcing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Forcings.assertRefused;
import static org.lieavg.support.Forcings.csv;
import static org.lieavg.support.Forcings.curve;
import static org.lieavg.support.Forcings.laid;
import static org.lieavg.support.Texts.assertHas;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.io.ForcingFile;

/** Clock times and dates keep their real durations. All data here are synthetic. */
class CalendarTest {
  private static final DataLayout GUESSED = DataLayout.guessed();
  private static final LocalDateTime START = LocalDateTime.of(2023, 1, 1, 0, 0);

  @TempDir Path folder;

  /** In a model of this period and unit, a day lasts so long. */
  @ParameterizedTest
  @CsvSource({
    "1,'',1",
    "24,'',24",
    "1440,'',1440",
    "86400,'',86400",
    "12.42,hours,24",
    "0.5,d,1",
    "NaN,min,1440",
    "1,h,24",
    "365,days since sowing,1",
    "1,years,0.0027397260273972603",
    "365,'',1"
  })
  void aDayIsADayWhateverThePeriod(double period, String unit, double day) {
    Forcing clock = ForcingFile.read(csv(folder, "time,v", 24, i -> i + ":00," + i));
    assertEquals(6, laid(clock, period, unit).curve().value(2.25 * day), 1e-9);
    Forcing hours = ForcingFile.read(csv(folder, "hour,v", 24, i -> i + "," + i)).span(24);
    assertEquals(6, laid(hours, period, unit).curve().value(2.25 * day), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"12.42,''", "12,''", "6.283185307179586,''", "8,model units", "NaN,''"})
  void aDayIsNeverStretchedOverAPeriodOfUnknownLength(double period, String unit) {
    Forcing clock = ForcingFile.read(csv(folder, "time,v", 24, i -> i + ":00," + i));
    assertRefused("# lieavg: unit t", () -> laid(clock, period, unit));
    assertEquals(6, laid(clock.period(8), period, unit).curve().value(2), 1e-9);
  }

  @Test
  void timestampsAreFoldedOverATideOnlyIfTheyShowIt() {
    IntFunction<String> level = i -> START.plusHours(i) + "," + Math.cos(2 * Math.PI * i / 12.42);
    Curve tide = laid(ForcingFile.read(csv(folder, "when,v", 1500, level)), 12.42, "h").curve();
    for (double t = 0; t < 25; t += 0.7) {
      assertEquals(Math.cos(2 * Math.PI * t / 12.42), tide.value(t), 0.01);
    }
    Forcing light =
        ForcingFile.read(csv(folder, "when,v", 1500, i -> START.plusHours(i) + "," + i % 24));
    assertRefused("in days: 1 or 0.5175", () -> laid(light, 12.42, "h"));
    assertEquals(6, laid(light.span(1), 12.42, "h").curve().value(30), 1e-9);
    assertEquals(6, laid(light.period(24), 12.42, "h").curve().value(30), 1e-9);
  }

  @Test
  void aWeekBeginsOnMondayAndIsNeverSqueezedIntoADay() {
    IntFunction<String> weekday =
        i -> START.plusHours(6 * i) + "," + START.plusHours(6 * i).getDayOfWeek().getValue();
    Forcing week = ForcingFile.read(csv(folder, "when,v", 100, weekday)).span(7);
    assertEquals(3, laid(week, 1, "days").curve().value(2.25), 1e-9);
    assertEquals(3, curve(week, 168).value(54), 1e-9);
    assertRefused("unit t days", () -> curve(week, 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date|yyyy-MM|en",
        "date|MM/yyyy|en",
        "date|MMM yyyy|en",
        "date|yyyy MMMM|fr",
        "date|yyyy'M'MM|en",
        "date|yyyyMM|en",
        "date|yyyy-MM-dd|en",
        "year,month|yyyy,M|en",
        "Jahr,Monat|yyyy,MMMM|de",
        "when,year|MMM,yyyy|en",
        "month|M|en",
        "mes|MMM|es",
        "maand|MMMM|nl",
        "mese|MMM|it"
      })
  void aMonthsValueStandsForTheWholeMonth(String heading, String pattern, String language) {
    var format = DateTimeFormatter.ofPattern(pattern, Locale.forLanguageTag(language));
    int rows = pattern.contains("y") ? 36 : 12;
    Forcing months =
        ForcingFile.read(
            csv(
                folder,
                heading + ",v",
                rows,
                i -> format.format(START.plusMonths(i)) + "," + (i % 12 + 1)));
    Forcing steps = months.interpolation(Interpolation.STEP);
    for (int m = 1; m <= 12; m++) {
      LocalDate first = LocalDate.of(2023, m, 1);
      double start = first.getDayOfYear() - 1;
      assertEquals(m, curve(steps, 365).value(start + 1e-6));
      assertEquals(m, curve(steps, 365).value(start + first.lengthOfMonth() - 1e-6));
      assertEquals(m, curve(months, 365).value(start + first.lengthOfMonth() / 2.0), 1e-9);
      assertEquals(m, curve(steps, 12).value(m - 1));
      assertEquals(m, curve(months, 12).value(m - 0.5), 1e-9);
      assertEquals(
          m,
          laid(months, 1, "days").curve().value(365 + start + first.lengthOfMonth() / 2.0),
          1e-9);
    }
    assertRefused("unit t", () -> curve(months, 1));
  }

  @Test
  void aMonthThatNoYearHasIsRefused() {
    IntFunction<String> name = i -> Month.of(i + 1).name();
    Path gap = csv(folder, "month,v", 12, i -> name.apply(i) + (i == 0 ? ",NaN" : ",1"));
    assertRefused("e.csv:2: 'NaN'", () -> curve(ForcingFile.read(gap), 365));
    Path absent = csv(folder, "month,v", 12, i -> i == 2 ? "" : name.apply(i) + ",1");
    assertRefused("no other cycle fills that break", () -> curve(ForcingFile.read(absent), 365));
  }

  @Test
  void hoursAndDaysOfTheYearComeBeforeACountOfTheRows() {
    for (int rows : new int[] {24, 240}) {
      Path hours = csv(folder, "t,hour,v", rows, i -> (i + 1) + "," + i % 24 + "," + i % 24);
      assertEquals(6, curve(ForcingFile.read(hours), 24).value(6), 1e-9);
    }
    Path days =
        csv(folder, "t,doy,v", 730, i -> i + "," + ((i + 100) % 365 + 1) + "," + (i + 100) % 365);
    assertEquals(200, curve(ForcingFile.read(days), 365).value(200), 1e-9);
  }

  @Test
  void sparseTimestampsDoNotShowWhetherTheDayComesFirst() {
    Path visits = csv(folder, "time,v", 12, i -> "01/%02d/2023 10:%02d,%d".formatted(i + 1, i, i));
    assertRefused("dd/MM/yyyy or MM/dd/yyyy", () -> ForcingFile.read(visits));
  }

  @Test
  void monthsThatAreOnlyCountedStillStandForTheirIntervals() {
    Forcing counted =
        ForcingFile.read(csv(folder, "month,v", 36, i -> (i + 1) + "," + (i % 12 + 1)));
    assertEquals(1, curve(counted.span(12), 12).value(0.5), 1e-9);
    Forcing beside =
        ForcingFile.read(
            csv(folder, "month,t,v", 36, i -> (i % 12 + 1) + "," + i + "," + (i % 12 + i / 12)));
    assertEquals(1, curve(beside, 365).value(15.5), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "year,week|YYYY,w|de|",
        "MMWR Year,MMWR Week|YYYY,w|mmwr|",
        "date|YYYY-'W'ww|de|",
        "a,b|YYYY,w|de|YYYY w"
      })
  void aWeeksValueStandsForTheWholeWeek(
      String heading, String pattern, String rule, String stated) {
    // The weeks of Ireland begin on Monday, and those of Portugal on Sunday; both count from four
    // days.
    var format =
        DateTimeFormatter.ofPattern(
            pattern + ",w", Locale.forLanguageTag(rule.equals("de") ? "en-IE" : "pt-PT"));
    Path file =
        csv(folder, heading + ",v", 300, i -> format.format(LocalDate.of(2013, 1, 2).plusWeeks(i)));
    Forcing weeks = ForcingFile.read(file, stated == null ? GUESSED : GUESSED.timeFormat(stated));
    for (int week = 1; week <= 52; week++) {
      assertEquals(week, curve(weeks, 365).value(7 * week - 3.5), 1e-9);
      assertEquals(week, curve(weeks.interpolation(Interpolation.STEP), 52).value(week - 1));
    }
    assertEquals(53, curve(weeks.interpolation(Interpolation.STEP), 365).value(364.5));
  }

  /**
   * A year of hours as the clocks of New York show them; the value is the hour of standard time.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time|yyyy-MM-dd HH:mm z|",
        "time,tz_cd|yyyy-MM-dd HH:mm,z|",
        "date,time,x|M/d/yyyy,h:mm a,z|",
        "time|yyyy-MM-dd'T'HH:mmXXX'['VV']'|",
        "time,zone|yyyy-MM-dd HH:mm,VV|",
        "time,x|yyyy-MM-dd HH:mm,XXX|",
        "time|yyyy-MM-dd HH:mm|America/New_York"
      })
  void daylightSavingIsTakenOut(String heading, String pattern, String zone) {
    var format =
        DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneId.of("America/New_York"));
    IntFunction<String> row =
        i -> format.format(START.plusHours(i).toInstant(ZoneOffset.ofHours(-5))) + "," + i % 24;
    Forcing read =
        ForcingFile.read(
            csv(folder, heading + ",v", 8760, row),
            zone == null ? GUESSED : GUESSED.timeZone(zone));
    for (int hour = 0; hour < 24; hour++) {
      assertEquals(hour, curve(read, 24).value(hour), 1e-9);
    }
    assertHas(read.toString(), "8760 samples");
    assertHas(read.warnings().get(0), "standard time, UTC-05:00");
  }

  @Test
  void universalTimeCanBePutOnALocalClockAndAnUnknownZoneMayNotChange() {
    Path utc = csv(folder, "time,v", 48, i -> START.plusHours(i) + "Z," + i % 24);
    assertEquals(
        4, curve(ForcingFile.read(utc, GUESSED.timeZone("Europe/Athens")), 24).value(6), 1e-9);
    Path odd =
        csv(folder, "time,v", 48, i -> START.plusHours(i) + (i < 30 ? " IST," : " IDT,") + i % 24);
    assertRefused("e.csv:32: the zone changes", () -> ForcingFile.read(odd));
  }

  @Test
  void whatLiesFarDownAFileIsReadLikeItsTop() {
    IntFunction<String> row = i -> START.plusHours(i) + "," + i % 24;
    Path tables =
        csv(
            folder,
            "time,v",
            6000,
            i ->
                i == 3000
                    ? "Subtotal,9\ntime,v\n# checked\n" + row.apply(i)
                    : i == 4800 ? "time,w\n" + row.apply(i) : row.apply(i));
    assertHas(ForcingFile.read(tables).toString(), "4800 samples");
    assertHas(ForcingFile.read(tables).warnings().get(0), "Another table");
    Path cut = csv(folder, "time,v", 6000, i -> i == 5000 ? "power cut" : row.apply(i));
    assertRefused("e.csv:5002: 'power cut'", () -> ForcingFile.read(cut));
    Path late = csv(folder, "time,v,w", 6000, i -> row.apply(i) + (i < 5000 ? "," : ",1"));
    assertRefused("several columns", () -> ForcingFile.read(late));
    Path sites =
        csv(
            folder,
            "site,time,v",
            6000,
            i -> (i < 3000 ? "A," : "B,") + row.apply(i % 3000) + "." + i / 3000);
    assertRefused("--where 'site=A'", () -> ForcingFile.read(sites));
    assertEquals(
        5.1, curve(ForcingFile.read(sites, GUESSED.where("site", "b")), 24).value(5), 1e-9);
    Path commas =
        csv(folder, "time;v", 6000, i -> START.plusHours(i) + (i < 5999 ? ";1.250" : ";1.250,0"));
    assertEquals(1250, curve(ForcingFile.read(commas), 24).value(5), 1e-9);
    Path endless = csv(folder, "time,v", 6000, i -> i == 5000 ? "x".repeat(50_000) : row.apply(i));
    assertRefused("e.csv:5002: the line is longer", () -> ForcingFile.read(endless));
  }
}
