package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small files of the kinds that agencies publish, through the command line. */
class FieldDataTest {
  private static final String FILES = "src/test/resources/field/files/";

  private static Run mean(String forcing) {
    String command = "average %sbox.ode --order 1 --at 0 --forcing s=%1$s%s";
    return Run.of(command.formatted(FILES, forcing).split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "sentinel.csv|40|Warning: Forcing s: sentinel.csv: -200 occurs 2 times",
        "sentinel.csv --missing -200|40|2 of 8 values in 'no2' are missing ('-200')",
        "sentinel.csv --missing s=-99,-200|40|2 gaps left out",
        "sentinel.csv --missing none|-20|8 samples",
        "gap.csv|40|1 of 8 values in 'no2' is missing",
        "gap.csv --span 2 --forcing-period 1 --bridge-gaps|40|the interpolation bridges",
        "ymdh.csv:temp|11.5|times in 'year', 'month', 'day', 'hour'",
        "ymdh.csv|11.5|temp from ymdh.csv",
        "ymdh.csv --time-columns 1,2,3,4|11.5|to 2021-03-02 18:00",
        "dotted.csv:v|11.5|from 2021-03-13 00:00",
        "preamble.csv:a|11.5|lines 6 to 9",
        "preamble.csv:a --header-row 5|11.5|lines 6 to 9",
        "compact.csv|11.5|8 samples",
        "compact.csv --time-format yyyyddMM:HHmm|11.5|to 2021-02-03 18:00",
        "footer.csv|11.5|lines 2 to 5"
      })
  void theMeanIsRightAndWhatWasReadIsShown(String forcing, double mean, String shown)
      throws IOException {
    Run run = mean(forcing);
    assertEquals(0, run.status(), run.err());
    assertEquals(
        mean, new ObjectMapper().readTree(run.out()).get("averaged").get(0).asDouble(), 1e-12);
    assertTrue(run.err().contains(shown), run.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gap.csv --span 2 --forcing-period 1|gap.csv:7: the value in",
        "gap.csv --header-row 0|the first is 1",
        "gap.csv --missing k=1|no --forcing for",
        "gap.csv --time-format dd/mm|The month is MM"
      })
  void aRefusalIsBadInput(String forcing, String words) {
    Run run = mean(forcing);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(words), run.err());
  }

  @Test
  void aTypicalYearIsDarkEachMidnightAndLightEachNoon() {
    String command =
        "solve %sshow.ode --direct --aux --to 365 --every 0.5 --span 365 --forcing s=%1$stypical-year.csv";
    List<String> rows = Run.of(command.formatted(FILES).split(" ")).out().lines().skip(1).toList();
    assertEquals(731, rows.size());
    for (int i = 0; i < rows.size(); i++) {
      assertEquals(i % 2, Double.parseDouble(rows.get(i).split(",")[2]), 1e-9, rows.get(i));
    }
  }
}
