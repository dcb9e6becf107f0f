package org.lieavg.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Forcings.curve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.lieavg.forcing.DataLayout;
import org.lieavg.forcing.Forcing;

/** Workbooks are written here part by part, so that each test shows what is in its own. */
class WorkbookTest {
  private static final int RUNS = Integer.getInteger("mutations", 300);
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final String SHEET = "xl/worksheets/sheet0.xml";

  /** A number may end in the index of its style: 1 a date, 2 a clock, 3 both, 4 with a unit. */
  private static final String STATION =
      "Roof\n\nDate,Time,NO2\n44268@1,0@2,1.234@4\n44268@1,0.49999999999@2,=3\n"
          + "44269@1,0@2,#N/A\n44269@1,0.5@2,5\nTotal,,9.234";

  @TempDir Path folder;

  private static Map<String, String> parts(String... sheets) {
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>"
            .formatted(TYPE));
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmt numFmtId='164' formatCode='[$-409]yyyy\\-mm\\-dd hh:mm'/>"
            + "<numFmt numFmtId='165' formatCode='0.0 \"days\";[Red]0.0'/><cellXfs><xf numFmtId='0'/>"
            + "<xf numFmtId='14'/><xf numFmtId='21'/><xf numFmtId='164'/><xf numFmtId='165'/>"
            + "</cellXfs></styleSheet>");
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 0; i < sheets.length; i++) {
      list.append("<sheet name='S%s' sheetId='%1$s' r:id='r%1$s'/>".formatted(i));
      links.append("<Relationship Id='r%s' Target='worksheets/sheet%1$s.xml'/>".formatted(i));
      parts.put("xl/worksheets/sheet" + i + ".xml", sheet(sheets[i]));
    }
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
            + "<workbookPr/><sheets>"
            + list
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    return parts;
  }

  private static String sheet(String text) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    int row = 0;
    for (String line : text.split("\n")) {
      xml.append("<row r='" + ++row + "'>");
      char column = 'A';
      for (String cell : line.split(",")) {
        String open = "<c r='" + column++ + row + "' ";
        String[] styled = (cell + "@0").split("@");
        if (cell.matches("-?\\d.*")) {
          xml.append(open + "s='" + styled[1] + "'><v>" + styled[0] + "</v></c>");
        } else if (cell.startsWith("=")) {
          xml.append(open + "><f>1+2</f><v>" + cell.substring(1) + "</v></c>");
        } else if (cell.startsWith("#")) {
          xml.append(open + "t='e'><v>" + cell + "</v></c>");
        } else if (!cell.isEmpty()) {
          xml.append(open + "t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }

  private Path book(Map<String, String> parts) throws IOException {
    Path file = folder.resolve("e.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  private static double[] values(Forcing forcing) {
    return forcing.table().doubleColumn(1).asDoubleArray();
  }

  private static void assertRefused(String words, Path file) {
    String message = assertThrows(InputException.class, () -> ForcingFile.read(file)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void datesClocksFormulasAndErrorsAreReadAsTheSheetShowsThem() throws IOException {
    Forcing forcing = ForcingFile.read(book(parts(STATION)));
    assertArrayEquals(new double[] {1.234, 4, 1.234}, values(forcing));
    assertTrue(forcing.toString().contains("rows 4 to 7"), forcing.toString());
    assertTrue(forcing.toString().contains("2021-03-13 00:00 to 2021-03-14 12:00"));
    assertTrue(forcing.warnings().get(0).contains("e.xlsx, row 6"));
  }

  @Test
  void theDateSystemOf1904IsObeyed() throws IOException {
    Map<String, String> parts = parts("when,v\n42806@3,1\n42806.5@3,2");
    parts.compute("xl/workbook.xml", (k, xml) -> xml.replace("Pr/>", "Pr date1904='1'/>"));
    assertEquals(
        2,
        curve(ForcingFile.read(book(parts), DataLayout.guessed().bridgeGaps()).span(365), 365)
            .value(71.5),
        1e-9);
  }

  @Test
  void aWorkbookWithoutStylesIsRead() throws IOException {
    Map<String, String> parts = parts("t,v\n0,1\n0.5,2");
    parts.remove("xl/styles.xml");
    assertArrayEquals(new double[] {1, 2}, values(ForcingFile.read(book(parts))));
  }

  @Test
  void theFullestSheetIsReadUnlessAnotherIsNamed() throws IOException {
    Path file = book(parts("About these data", "t,v\n0,1\n1,2", "t,v\n0,3\n1,4\n2,5"));
    assertArrayEquals(new double[] {3, 4, 5}, values(ForcingFile.read(file)));
    assertTrue(
        ForcingFile.read(file)
            .warnings()
            .get(0)
            .contains("e.xlsx[S2]: Other sheets have numbers too: 'S1'"));
    for (String sheet : List.of("s1", "2")) {
      Forcing named = ForcingFile.read(file, DataLayout.guessed().sheet(sheet));
      assertArrayEquals(new double[] {1, 2}, values(named));
      assertEquals(List.of(), named.warnings());
    }
    DataLayout absent = DataLayout.guessed().sheet("x");
    assertThrows(InputException.class, () -> ForcingFile.read(file, absent));
  }

  @Test
  void whatIsNoWorkbookOrIsBeyondTheLimitsIsRefused() throws IOException {
    assertRefused("no .xlsx workbook", book(Map.of("data.csv", "0,1\n1,2")));
    assertRefused(
        "row 3: 'a formula saved without its value'", book(parts("t,v\n0,1\n1,=\n2,3\n3,4")));
    Map<String, String> wide = parts(STATION);
    wide.compute(SHEET, (k, xml) -> xml.replace("C4", "ZZZZZZ4"));
    assertRefused("beyond the last column", book(wide));
    Path large = folder.resolve("large.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(large))) {
      zip.setLevel(Deflater.BEST_SPEED);
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      byte[] megabyte = new byte[1 << 20];
      for (int i = 0; i <= 256; i++) {
        zip.write(megabyte);
      }
    }
    assertRefused("limit of 256 MB", large);
  }

  @Test
  void aDamagedWorkbookLoadsOrIsAnInputError() throws IOException {
    Random random = new Random(15);
    List<String> scraps =
        List.of("<", ">", "'", "9", "-", "e999", "E", "&", "<c>", "<row>", " t='s'");
    int refused = 0;
    for (int run = 0; run < RUNS; run++) {
      Map<String, String> parts = parts(STATION);
      String part =
          run % 2 == 0 ? SHEET : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
      StringBuilder xml = new StringBuilder(parts.get(part));
      int at = random.nextInt(xml.length());
      parts.put(
          part,
          xml.replace(at, at + random.nextInt(3), scraps.get(random.nextInt(scraps.size())))
              .toString());
      Path file = book(parts);
      if (run % 5 == 0) {
        byte[] bytes = Files.readAllBytes(file);
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        Files.write(file, bytes);
      }
      try {
        ForcingFile.read(file).table();
      } catch (InputException e) {
        refused++;
      }
    }
    assertTrue(refused > RUNS / 20 && refused < RUNS * 0.95, refused + " refused of " + RUNS);
  }
}
