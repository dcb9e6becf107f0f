package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Forcings.curve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.symbolic.expression.Curve;

/** All data here are synthetic. */
class ForcingFileTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("e.csv"), text);
  }

  private static void assertClean(Forcing forcing) {
    Curve curve = curve(forcing, 1);
    assertArrayEquals(
        new double[] {0.25, 0.875, 1.5, -2, -0.875},
        Arrays.stream(new double[] {0, 0.125, 0.25, 0.75, 0.875}).map(curve::value).toArray(),
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,e\n0,0.25\n0.25,1.5\n0.75,-2\n",
        "0,0.25\r\n0.25,1.5\r\n0.75,-2\r\n1,0.25",
        "t;e\r0;0,25\r0,25;1,5\r0,75;-2\r",
        "0;0,25\n0,25;1,5\n0,75;\u22122\n",
        "0\t0,25\n0,25\t1,5\n0,75\t-2\n",
        "  0   0,25\n0,25 1,5\n0,75 -2\n",
        "time (d)  E (ppb)\n0 .25\n0.25 15e-1\n0.75 -2.\n",
        "# t e\n0 0.25\n# checked\n0.25 1.5\n0.75 -2\n",
        "\"t\",\"e\n(ppb)\"\n\"0\",\"0,25\"\n\"0,25\",\"1,5\"\n\"0,75\",\"-2\"\n",
        "sep=;\nRoof, 2024;;\n;;\nt;e;\nd;ppb;\n0;0,25;\n\n;;\n0,25;1,5;\n0,75;-2;\n",
        "Latitude,52.1\nt, e, remark\n0, 0.25, ok\n0.25, 1.5, \"so, so\"\n0.75, -2\n",
        "lat,lon,height\n52.1,4.3,12\nt,e\n0,0.25\n0.25,1.5\n0.75,-2\n",
        "######,,\nt,e,\n0,0.25,\n######,,\n0.25,1.5,\n0.75,-2,\n",
        "e,time\n-2,0.75\n0.25,0\n1.5,0.25\n",
        ",t,e\n0,0,0.25\n1,0.25,1.5\n2,0.75,-2\n",
        "```csv\n0,0.25\n0.25,1.5\n0.75,-2\n```\n",
        "hour,2024\n0,0.25\n6,1.5\n18,-2\n",
        "0:00,0.25\n6:00,1.5\n18:00,-2\n24:00,0.25\n",
        "6:00:00;1,5\n18:00:00;-2\n0:00:00;0,25\n",
        "12:00 AM 0.25\n6:00 AM 1.5\n6:00 PM -2\n",
        "0:00,0\n6:00,1\n18:00,-1\n0:00,0.5\n6:00,2\n18:00,-3\n",
        "2024-01-31T00:00Z,0\n2024-01-31T06:00Z,1.5\n2024-01-31T18:00Z,-2\n2024-01-31T24:00Z,0\n"
            + "2024-02-02T00:00Z,0.75",
        "when e\n2024-01-31 00:00 0.25\n2024-01-31 06:00 1.5\n2024-01-31 18:00 -2\n",
        "1/2/2024 0:00,0.25\n1/2/2024 6:00,1\n1/2/2024 18:00,-2\n1/3/2024 6:00,2\n",
        "Datum;Zeit;e\n31.01.2024;00:00;0,25\n31.01.2024;06:00;1,5\n01.02.2024;18:00;-2\n",
        "date,hour,e\n31 Jan 2024,0,0.25\n31 Jan 2024,6,1.5\n1 Feb 2024,18,-2\n",
        "2024-03-30T00:00+01:00,0.25\n2024-03-31T07:00+02:00,1.5\n2024-03-31T19:00+0200,-2\n"
      })
  void aFileAsPeopleSaveItGivesTheCleanCurve(String text) throws IOException {
    assertClean(ForcingFile.read(file(text)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void everyEncodingKeepsTheHeadings(String charset) throws IOException {
    String text = "t;a;\u00c9mission (\u00b5g)\n0;1;0,25\n0,25;1;1,5\n0,75;1;-2\n";
    byte[] bytes = ((charset.equals("UTF-8") ? "\uFEFF" : "") + text).getBytes(charset);
    Path file = Files.write(folder.resolve("e.csv"), bytes);
    assertClean(ForcingFile.read(file, "\u00e9mission"));
    assertClean(ForcingFile.read(file.toString(), "3"));
  }

  @Test
  void thousandsAreReadWhereTheColumnShowsItsDecimalMark() throws IOException {
    Forcing forcing = ForcingFile.read(file("t;e\n0;1.234\n1;2.000,5\n2;3 000\n"));
    assertArrayEquals(
        new double[] {1234, 2000.5, 3000}, forcing.table().doubleColumn("e").asDoubleArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,e\n0,1\n0.5,\n0.7,2\n=>e.csv:3: the value in 'e' is missing",
        "0,\n0.5,1\n0.7,2\n=>e.csv:1: the value in column 2 is missing",
        "t,e\nnoon,1\n0.5,1\n0.7,2\n=>e.csv:2: 'noon'",
        "about 0,0.25\n0.5,1\n0.7,2\n=>e.csv:1: 'about 0'",
        "t,e\n0,NA\n0.5,1\n0.7,2\n=>e.csv:2: 'NA'",
        "t,e\n0,1\nNA,NA\n0.5,1\n0.7,2\n=>e.csv:3: this row parts what looks like data, on line 2",
        "0:00,1\nt,e\n6:00,1\n9:00,2\n=>e.csv:2: this row parts",
        "t,e\n0,10²\n0.5,1\n0.7,2\n=>e.csv:2: '10²'",
        "t,e\n0,1\n0.5,1.2²\n0.7,2\n=>e.csv:3: '1.2²'",
        "t,e\n0,1\n\n0.5,5%\n0.7,2\n=>e.csv:4: '5%'",
        "t,e\n0,1\n0.2,1\n#N/A,1\n0.7,2\n=>e.csv:4: '#N/A'",
        "t;e\n0;1\n1;1\n#NV;1\n3;2\n=>e.csv:4: '#NV'",
        "t,e\n0:00,1\n1:00,1\n######,1\n3:00,2\n=>e.csv:4: '######'",
        "t,e\n0,1\n0.5,-9999\n0.7,2\n=>e.csv:3: -9999 looks like a code",
        "t,e\n0,1\n0.5,2\n0.7x,3\n=>e.csv:4: '0.7x'",
        "t,e\n0,1\n0.5,2\n0.5,3\n=>e.csv:4: the time '0.5' already has another value, at e.csv:3",
        "t,e\n0:00,0,25\n6:00,1,5\n=>e.csv:2: this row has 3 cells",
        "t\te\n0\t1,234\n1\t2,500\n=>e.csv:2: in '1,234', the comma could mark",
        "t;e\n0;0,5\n1;0.75\n=>e.csv:3: '0.75' in 'e' has another decimal mark",
        "t,e\n0:00,1\n25:00,2\n6:00,3\n=>e.csv:3: '25:00'",
        "t a b\n0 1 2\n1 3\n2 4 5\n=>e.csv:3: this row has 2 cells",
        "d,e\n01/01/2024,1\n01/02/2024,2\n=>e.csv:3: the dates do not show",
        "t,a,b\n0,1,2\n1,3,4\n=>several columns could be the values: 'a', 'b'",
        "t,e\n=>there are no data",
        "t\0,\0e\0=>UTF-16 without a byte-order mark",
        "t,e\n0,1\n0.5,5k\n0.7,2\n=>e.csv:3: '5k'",
        "PK\3\4=>Save it as CSV"
      })
  void whatIsMissingOrAmbiguousIsNamedWithItsLine(String example) throws IOException {
    String[] parts = example.split("=>");
    Path file = file(parts[0]);
    String message = assertThrows(InputException.class, () -> ForcingFile.read(file)).getMessage();
    assertTrue(message.contains(parts[1]), message);
  }

  @Test
  void anUnknownColumnListsTheKnownOnes() throws IOException {
    Path file = file("t,a\n0,1\n1,3\n");
    assertEquals(
        "e.csv: there is no column 'b'. Choose by name or number among 't', 'a'.",
        assertThrows(InputException.class, () -> ForcingFile.read(file, "b")).getMessage());
  }
}
