package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Texts.assertHas;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.support.Tools;

/** Calendars, agencies' layouts and workbooks through the command line. The data are made up. */
class FieldCalendarTest {
  private static final String FIELD = "src/test/resources/field/";

  /** In the options, ~ stands for the model's folder and _ in a heading for a space. */
  private static Run solve(String model, String options, double to) {
    String folder = FIELD + model.substring(0, model.indexOf('/') + 1);
    List<String> words =
        new ArrayList<>(List.of("solve", FIELD + model + ".ode", "--direct", "--aux"));
    words.addAll(List.of("--start", "-24", "--to", "" + to, "--every", "1e9"));
    for (String word : options.split(" ")) {
      words.add(word.replace("~", folder).replace("Site_", "Site "));
    }
    return Run.of(words.toArray(String[]::new));
  }

  private static double last(Run run, int column) {
    assertEquals(0, run.status(), run.err());
    String[] cells = run.out().lines().reduce((a, b) -> b).orElseThrow().split(",");
    return Double.parseDouble(cells[column]);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "calendar/lagoon|sea=~lagoon.csv --span 0.5208333333333333|12.5|3.2|1e-4",
        "calendar/lagoon|sea=~lagoon.csv --span 0.5208333333333333|6.25|0.81|1e-3",
        "calendar/tide|light=~light.csv|6|0|1e-9",
        "calendar/tide|light=~light.csv|36|100|1e-9",
        "calendar/season|light=~light.csv|0.5|100|1e-9",
        "calendar/pond|f=~pond.csv:water --interpolation step|15|3|1e-9",
        "calendar/pond|f=~pond.csv --interpolation step|196|19|1e-9",
        "calendar/soil|f=~soil.csv --span 12 --interpolation step|15|1|1e-9",
        "calendar/soil|f=~soil.csv --interpolation step|196|20|1e-9",
        "calendar/year|f=~monthly.csv|91.25|10|0.05",
        "calendar/year|f=~month-names.csv|196.5|20|1e-9",
        "calendar/weeks|f=~weeks.csv:humidity --time-columns Year,Week|0|90|0.1",
        "calendar/weeks|f=~weeks.csv|182|50|0.1",
        "data/day|f=~gauge.rdb:1_00300|6|8|1e-9",
        "data/day|f=~five.csv --span 5 --forcing-period 5|0|1|1e-9",
        "data/day|f=~five.csv --span 5 --forcing-period 5|4|5|1e-9",
        "data/year|f=~months.csv:T2M|15.5|3.3|1e-9",
        "data/year|f=~months.csv --where PARAMETER=T2M|196.5|20.7|1e-9",
        "data/year|f=~sites.csv:PM --where Site_ID=990010001|0|9|1e-9",
        "data/year|f=~sites.csv --where f=Site_ID=990010001|0|9|1e-9",
        "data/day|f=~quarter-0-45.epw:temp_air|6.25|6.25|1e-9",
        "data/day|f=~quarter-15-0.epw:temp_air|6.9|6.9|1e-9",
        "data/day|f=~lux-999900.epw:global_illuminance|12|50000|1e-6",
        "data/day|f=~1904-unformatted.xlsx --span 7 --forcing-period 7|0|10|1e-9",
        "data/day|f=~iso-dates.xlsx --span 7 --forcing-period 7|0|10|1e-9",
        "data/day|f=~dxf-numfmt.xlsx --span 7 --forcing-period 7|0|10|1e-9",
        "data/day|f=~shared-atan2.xlsx --span 14 --forcing-period 14|3|3|1e-9"
      })
  void theForcingHasItsValueAtItsTime(
      String model, String forcing, double t, double value, double tolerance) {
    assertEquals(value, last(solve(model, "--forcing " + forcing, t), 2), tolerance);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "buoy.txt:ATMP|13.998|999 occurs once",
        "logger.dat:Probe|17.994|7999 occurs once",
        "flagged.csv|1012.01|had a flag ('s')"
      })
  void theMeanDayLeavesCodesOutAndKeepsFlaggedValues(String file, double mean, String note) {
    Run run = solve("data/day", "--forcing f=~" + file, 0);
    assertEquals(mean, last(run, 1), 5e-3);
    assertHas(run.err(), note);
  }

  @Test
  void aCenturyOfHoursIsFoldedInAHeapOf128Megabytes(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("century.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("station,time,T,flag\n");
      for (int i = 0; i < 876_600; i++) {
        out.write(
            "7,"
                + LocalDateTime.of(1925, 1, 1, 0, 0).plusHours(i)
                + ","
                + (i % 97 == 0 ? "" : i % 24)
                + ",A\n");
      }
    }
    Tools.Result run =
        Tools.run(
            Tools.command(
                Path.of("").toAbsolutePath(),
                Tools.JDK.resolve("bin/java"),
                "-Xmx128m",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "solve",
                FIELD + "data/day.ode",
                "--direct",
                "--to",
                "24",
                "--every",
                "24",
                "--forcing",
                "f=" + file + ":T"));
    assertEquals(11.5, last(new Run(run.status(), run.out(), run.err()), 1), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"1", "2.5", "5"})
  void theRadiationOfAnEpwFileIsSymmetricAboutNoon(double hours) {
    double morning = last(solve("data/day", "--forcing f=~ghi.epw:ghi", 12 - hours), 2);
    assertEquals(morning, last(solve("data/day", "--forcing f=~ghi.epw:ghi", 12 + hours), 2), 1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "calendar/lagoon|--forcing sea=~lagoon.csv|'# lieavg: unit t hours'",
        "data/day|--forcing f=~buoy.txt:DEWP|--missing 999",
        "data/day|--forcing f=~ghi.epw:ceiling_height|has no value in any row",
        "data/year|--forcing f=~sites.csv:PM|--where 'Site ID=990010001'",
        "data/year|--forcing f=~sites.csv:PM --where Site_ID=7|such as '990010001'",
        "data/year|--forcing f=~sites.csv:PM --where 7|a heading, an equals sign",
        "data/year|--forcing f=~months.csv|--where 'PARAMETER=RH2M'",
        "data/year|--forcing f=~months.csv:WS|such as 'RH2M', 'T2M'",
        "data/year|--forcing f=~five.csv|no sample in 99%",
        "data/year|--forcing f=~five.csv --time-zone Mars|no known time zone",
        "data/year|--forcing f=~five.csv --origin 2012-01-02|applies to a --record",
        "data/year|--record f=~five.csv --span 5|applies to a --forcing",
        "data/year|--record f=~five.csv|runs from t = 0 to 4, and is needed at"
      })
  void whatIsAmbiguousIsRefusedWithTheOptionThatSettlesIt(
      String model, String options, String words) {
    Run run = solve(model, options, 1);
    assertEquals(2, run.status(), run.err());
    assertHas(run.err(), words);
  }
}
