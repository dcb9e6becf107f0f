package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Forcings.curve;
import static org.lieavg.support.Forcings.laid;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.forcing.DataLayout;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.symbolic.expression.Curve;

/** Times and tables as agencies lay them out. All data here are synthetic. */
class StationFileTest {
  private static final LocalDateTime START = LocalDateTime.of(2021, 3, 13, 0, 0);

  /** 13 March is day 71 of the year, counted from 0. */
  private static final int FIRST_DAY = 71;

  /** Two days leave most of a year without a sample. */
  private static final DataLayout BRIDGED = DataLayout.guessed().bridgeGaps();

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("e.csv"), text);
  }

  /** Two days at steps of 90 minutes; the value is the number of the step. */
  private static String rows(Function<LocalDateTime, String> time, String separator) {
    return IntStream.range(0, 32)
        .mapToObj(i -> time.apply(START.plusMinutes(90L * i)) + separator + i + "\n")
        .collect(Collectors.joining());
  }

  private static String rows(String pattern, String separator) {
    return rows(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)::format, separator);
  }

  @Test
  void aHeaderMarkedAsACommentBeatsProseAboveIt() throws IOException {
    String head = "Q = flag, 0 or 1\nV = value, in tenths\n\n# STN,YYYYMMDD,HH,Q,V\n\n";
    String data = "7,20210313,6,0,1\n7,20210313,12,0,2\n7,20210313,18,0,4\n7,20210313,24,0,8\n";
    assertEquals(4, curve(ForcingFile.read(file(head + data), "V"), 1).value(0.75));
  }

  @Test
  void aTotalIsLeftOutWhereverTheTimesStand() throws IOException {
    Forcing read = ForcingFile.read(file("v,hour\n1,0\n2,8\n4,16\n7,Total\n")).span(24);
    assertEquals(4, curve(read, 24).value(16));
  }

  @Test
  void aShortHeaderIsUsedOnlyWhenItIsNamed() throws IOException {
    Path file = file("time,a\n0:00,1.5,7\n12:00,2.5,8\n");
    DataLayout layout = DataLayout.guessed().column("a");
    assertThrows(InputException.class, () -> ForcingFile.read(file, layout));
    Forcing read = ForcingFile.read(file, layout.headerRow(1));
    assertEquals(2.5, curve(read, 1).value(0.5));
    assertTrue(read.warnings().get(0).contains("the first of them"));
    Path cut = file("time,a\n0:00,1,5\n12:00,2,5\n");
    assertThrows(InputException.class, () -> ForcingFile.read(cut, layout.headerRow(1)));
  }

  private static void assertTwoDays(Forcing forcing) {
    Curve day = curve(forcing, 1);
    Curve year = curve(forcing.span(365), 365);
    for (int i = 0; i < 32; i++) {
      assertEquals(i % 16 + 8, day.value(i / 16.0), 1e-9);
      assertEquals(i, year.value(FIRST_DAY + i / 16.0), 1e-9);
    }
  }

  private void assertRefused(String words, String text, DataLayout layout) throws IOException {
    Path file = file(text);
    String message =
        assertThrows(InputException.class, () -> ForcingFile.read(file, layout)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Year,Month,Day,Hour,Minute|yyyy,M,d,H,m",
        "Minute,Hour,Day,Month,Year|m,H,d,M,yyyy",
        "YY,MM,DD,hh,mm,ss|yy,MM,dd,HH,mm,ss",
        "Jahr,Monat,Tag,Stunde,Minute|yyyy,M,d,H,m",
        "year,month,day,time|yyyy,MMM,d,HH:mm",
        "Month,Day,Hour,Minute|M,d,H,m",
        "Year,DOY,MST|yyyy,D,Hmm",
        "doy,hour,minute|D,H,m",
        "date,hour,min|yyyy-MM-dd,H,m",
        "date,time|yyyy-MM-dd,HHmm",
        "date,time|dd.MM.yyyy,H.mm",
        "date,time|dd/MM/yyyy,HH.mm.ss",
        "date,time|yyyy-MM-dd 00:00:00,HH:mm",
        "YYYYMMDD,HHMM|yyyyMMdd,HHmm",
        "TIMESTAMP_START|yyyyMMddHHmm",
        "MESS_DATUM|yyyyMMddHH:mm",
        "when|yyyyMMddHHmmss",
        "time(UTC)|yyyyMMdd:HHmm",
        "time|yyyyMMdd'T'HHmmss'Z'",
        "time|yyyyMMdd HHmm",
        "time|yyyy-MM-dd_HH.mm.ss",
        "time|dd.MM.yyyy HH.mm",
        "time|ddMMMyyyy:HH:mm:ss",
        "time|yyyy-MM-dd HH:mm 'CET'",
        "interval|yyyy-MM-dd'T'HH:mm'/2021-03-15T00:00'",
        "date,interval|yyyy-MM-dd,HH:mm-23:59"
      })
  void everyWayOfWritingTimeGivesTheSameDayAndYear(String heading, String pattern)
      throws IOException {
    Forcing forcing = ForcingFile.read(file(heading + ",v\n" + rows(pattern, ",")), BRIDGED);
    assertTwoDays(forcing);
    assertEquals(List.of(), forcing.warnings());
  }

  @Test
  void dottedClocksThatAreAlsoDatesStayClocks() throws IOException {
    String text =
        "Date;Time;v\n13/03/2021;06.00.00;1\n13/03/2021;06.10.00;2\n13/03/2021;06.20.00;4";
    assertEquals(2, curve(ForcingFile.read(file(text), BRIDGED), 1440).value(370), 1e-9);
  }

  @Test
  void hour24IsTheNextMidnight() throws IOException {
    String text = "STN,YYYYMMDD,HH,v\n260,20210313,12,1\n260,20210313,24,2\n260,20210314,12,3\n";
    Curve year = curve(ForcingFile.read(file(text), BRIDGED.column("v")).span(365), 365);
    assertEquals(2, year.value(FIRST_DAY + 1), 1e-9);
  }

  @Test
  void serialDatesAreDatesIfSoHeadedOrIfTheyFitNoOtherWay() throws IOException {
    String rows =
        rows(
            t -> "" + (44255 + t.getDayOfMonth() + t.toLocalTime().toSecondOfDay() / 86400.0), ",");
    assertTwoDays(ForcingFile.read(file("Date,v\n" + rows), BRIDGED));
    Forcing unsaid = ForcingFile.read(file("time,v\n" + rows), BRIDGED);
    assertTwoDays(unsaid);
    assertTrue(laid(unsaid, 1, "").warnings().get(0).contains("serial dates, from 2021-03-13"));
    assertEquals(24, curve(unsaid, 2).value(1.5), 1e-9);
    DataLayout serial = BRIDGED.timeFormat("serial");
    assertTwoDays(ForcingFile.read(file("t,v\n" + rows), serial));
  }

  @Test
  void theCalendarComesBeforeAColumnThatOrdersTheRows() throws IOException {
    Forcing months = ForcingFile.read(file("year,month,v\n2021,1,5\n2021,2,6\n2021,3,7\n"), "v");
    assertArrayEquals(
        new double[] {15.5, 45, 74.5, 380.5}, months.table().doubleColumn(0).asDoubleArray());
    String daily = "year,month,t,v\n2021,1,0.5,5\n2021,1,1.5,6\n2021,2,31.5,7\n";
    assertEquals(0.5, ForcingFile.read(file(daily), "v").table().doubleColumn(0).get(0));
    Forcing sun = ForcingFile.read(file("date,hours,v\n2021-01-13,3,5\n2021-07-13,9,6\n"), "v");
    assertEquals(12, sun.table().doubleColumn(0).get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "when|yyyy'年'M'月'd'日' H'時'mm||yyyy年M月d日 H時mm",
        "a,b|yy/MM/dd,hh:mm a||yy/MM/dd hh:mm a",
        "a,b|yy/MM/dd,HH:mm|a,b|YY/MM/DD HH:MM",
        "a,b|yy/MM/dd,HH:mm|1,2|%y/%m/%d %H:%M",
        "a,b,c|yyyy,D,Hmm|a,b,c|yyyy DDD HHmm",
        "a|MM/dd  HH:mm:ss||MM/dd HH:mm:ss",
        "a,b,c,d,e|yyyy,M,d,H,m|a,b,c,d,e|",
        "a,b,c|yyyy-MM-dd 05:00,yyyyMMdd,Hmm|b,c|"
      })
  void theUserCanNameTheTimeColumnsAndTheirFormat(
      String heading, String pattern, String columns, String format) throws IOException {
    DataLayout layout = BRIDGED;
    layout = columns == null ? layout : layout.timeColumns(columns.split(","));
    layout = format == null ? layout : layout.timeFormat(format);
    assertTwoDays(ForcingFile.read(file(heading + ",v\n" + rows(pattern, ",")), layout));
  }

  @Test
  void namedFormatsSettleWhatNumbersMean() throws IOException {
    String unix = rows(t -> "" + t.toEpochSecond(java.time.ZoneOffset.UTC), ",");
    assertTwoDays(ForcingFile.read(file(unix), BRIDGED.timeFormat("unix")));
    Forcing plain =
        ForcingFile.read(file("20210301,1\n20210302,2"), DataLayout.guessed().timeFormat("number"));
    assertEquals(20210301, plain.table().doubleColumn(0).get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dd/mm/yyyy", "yyyy dd", "yyyy", "%Q", "yyyy-MM-dd {", ""})
  void aFormatThatGivesNoTimeIsRefused(String format) {
    assertThrows(InputException.class, () -> DataLayout.guessed().timeFormat(format));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Latitude: 45\nmonth,year\n1,2018\n2,2007\n3,2009\ntime,v\n@\nv: a value (m)\n(c) 2021",
        "Source,ID,Time Zone,Elevation\nNSRDB,30,-7,132\ntime,v\n@",
        "703165,SAND POINT,-9.0,55.3\ntime,v\n@",
        "Start,2021-03-13,00:00\nEnd,2021-03-14,22:30\n\ntime,v\n@;;\n,,\n",
        "time,v\n@Total,496\nMean,15.5\n32 rows\n",
        "time,v\n@\nGrand total,496\nChecked by,AB\n",
      })
  void theTableIsFoundUnderMetadataAndAboveTrailingLines(String frame) throws IOException {
    Forcing forcing =
        ForcingFile.read(file(frame.replace("@", rows("yyyy-MM-dd HH:mm", ","))), BRIDGED);
    assertTwoDays(forcing);
    assertTrue(forcing.toString().startsWith("v from e.csv: 32 samples"), forcing.toString());
    assertEquals(List.of(), forcing.warnings());
  }

  @Test
  void subtotalsRepeatedHeadersAndLongMetadataArePassedOver() throws IOException {
    String rows = rows("yyyy-MM-dd HH:mm", ";").replace(";15\n", ";15\nSubtotal;120\ntime;v\n");
    assertTwoDays(
        ForcingFile.read(file("remark, another\n".repeat(700) + "time;v\n" + rows), BRIDGED));
  }

  @Test
  void whatCouldBeSamplesIsNeverPassedOverInSilence() throws IOException {
    Forcing trailing = ForcingFile.read(file("hour,v\n0,1\n6,2\nnoon,3\n"));
    assertTrue(trailing.warnings().get(0).contains("e.csv:4 on have no time"));
    Path two = file("hour,weekday\n0,1\n8,2\n16,3\n\nhour,weekend\n0,4\n12,5\n");
    assertTrue(ForcingFile.read(two).warnings().get(0).contains("Another table, from e.csv:7"));
    Forcing second = ForcingFile.read(two, DataLayout.guessed().headerRow(6));
    assertArrayEquals(new double[] {4, 5}, second.table().doubleColumn("weekend").asDoubleArray());
    Forcing first = ForcingFile.read(two, DataLayout.guessed().headerRow(1));
    assertEquals(3, first.table().rowCount());
  }

  @Test
  void aNamedHeaderMayBeAllNumbers() throws IOException {
    DataLayout layout = DataLayout.guessed().headerRow(1).column("2.5");
    Forcing forcing = ForcingFile.read(file("0,0.5,2.5\n0,1,2\n6,3,4\n"), layout);
    assertArrayEquals(new double[] {2, 4}, forcing.table().doubleColumn(1).asDoubleArray());
  }

  @Test
  void theResultSaysWhatWasRead() throws IOException {
    String rows = rows("yyyy-MM-dd,HH:mm", ",").replace(",3\n", ",\n").replaceAll(".*,20\n", "");
    assertEquals(
        "v from e.csv: 30 samples joined by lines (lines 3 to 33, times in 'date', 'time', from"
            + " 2021-03-13 00:00 to 2021-03-14 22:30; 1 gap left out; 1 break in the times)",
        ForcingFile.read(file("Roof\ndate,time,v\n" + rows)).toString());
  }

  @Test
  void aRefusalNamesTheTrueCause() throws IOException {
    DataLayout guessed = DataLayout.guessed();
    String odd = rows("yyyy'y'M'm'd'd'H'h'", ";");
    assertRefused("'2021y3m13d0h' in 'when' is not a time in a known", "when;v\n" + odd, guessed);
    assertRefused("e.csv:2: nothing in", "when;v\n" + odd, guessed.timeFormat("yyyy-MM-dd"));
    String parts = "year,month,day,hour,v\n2021,2,28,0,1\n2021,2,28,6,1\n2021,2,30,0,2\n";
    assertRefused("e.csv:4: '2021 2 30' in 'year', 'month', 'day' is not a date", parts, guessed);
    assertRefused("there is no column 'jour'", parts, guessed.timeColumns("jour"));
    assertRefused("both times and values", parts, guessed.timeColumns("v").column("v"));
    assertRefused("do not make a time", "a,b,v\n1,2,3\n2,3,4\n", guessed.timeColumns("a", "b"));
    assertRefused("e.csv:9: this was named as the header", parts, guessed.headerRow(9));
    assertRefused(
        "e.csv:3: the time in 't' is missing", "t,v\n0:00,1\n,2\n9:00,3\n10:00,3", guessed);
    assertRefused("--time-format", "d,v\n01/01/2024,1\n01/02/2024,2\n", guessed);
    assertRefused(
        "e.csv:4: 'power cut' in 't' is not a time",
        "t,v\n0:00,1\n1:00,2\npower cut,see log\n3:00,3\n4:00,3\n5:00,3\n",
        guessed);
  }

  private static String epw(int perHour, String minuteIfHourly) {
    StringBuilder text = new StringBuilder("LOCATION,Town,-,-,-,0,52.3,4.7,1.0,-2.0\n");
    text.append("GROUND TEMPERATURES,1,.5,6.5,4.4\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n");
    for (int i = 0; i < 48 * perHour; i++) {
      int hour = i / perHour % 24 + 1;
      String minute = perHour == 1 ? minuteIfHourly : "" + 60 / perHour * (i % perHour + 1);
      double end = i % (24 * perHour) / (double) perHour + 1.0 / perHour;
      text.append(
          "1995,1,%s,%s,%s,?9?9,%s,1,80\n"
              .formatted(i / 24 / perHour + 1, hour, minute, i == 5 ? 99.9 : 70 + end));
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({"1,0", "1,60", "1,30", "4,"})
  void anEpwFileHasNamedColumnsHoursThatEndAndItsOwnCodes(int perHour, String minute)
      throws IOException {
    Path file = file(epw(perHour, minute));
    Forcing air = ForcingFile.read(file, "Dry Bulb Temperature");
    Curve day = curve(air, 24);
    for (double hour = 1; hour <= 24; hour += 0.5) {
      assertEquals(70 + hour, day.value(hour), 1e-9);
    }
    assertTrue(air.warnings().get(0).contains("missing ('99.9')"), air.warnings().get(0));
    assertRefused("'temp_air', 'temp_dew'", epw(perHour, minute), DataLayout.guessed());
  }
}
