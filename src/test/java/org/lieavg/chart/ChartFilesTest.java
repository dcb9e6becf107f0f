package org.lieavg.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.chart.Samples.AWKWARD;
import static org.lieavg.chart.Samples.column;
import static org.lieavg.chart.Samples.grid;
import static org.lieavg.chart.Samples.waves;

import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.api.AreaPlot;
import tech.tablesaw.plotly.api.BoxPlot;
import tech.tablesaw.plotly.api.Histogram;
import tech.tablesaw.plotly.api.Scatter3DPlot;
import tech.tablesaw.plotly.api.VerticalBarPlot;

class ChartFilesTest {
  private static final List<String> FORMATS = List.of("svg", "pdf", "png", "html");

  @TempDir Path folder;

  /** Saves a chart in each format, in the folder named. */
  public static void main(String[] arguments) {
    Chart chart = Chart.heatmap(grid(), "x", "y", "v").overlay(Chart.of(waves(), "t"));
    chart = chart.xLabel("$\\sqrt{\\bar\\omega_0}$ x̄ ⅗");
    for (String format : FORMATS) {
      chart.title(AWKWARD).size(400, 300).save(Path.of(arguments[0], "chart." + format));
    }
  }

  @Test
  void aMachineWithNoFontsAndAnotherLocaleWritesTheSameBytes() throws Exception {
    Path config = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    ProcessBuilder other =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Djava.awt.headless=true",
            "-Duser.language=tr",
            "-Duser.timezone=Asia/Tokyo",
            "-Duser.home=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            getClass().getName(),
            folder.resolve("there").toString());
    other.environment().put("FONTCONFIG_FILE", config.toString());
    Process process = other.redirectErrorStream(true).start();
    main(new String[] {folder.resolve("here").toString()});
    String output = new String(process.getInputStream().readAllBytes());
    assertEquals(0, process.waitFor(), output);
    for (String format : FORMATS) {
      String name = "/chart." + format;
      assertEquals(
          -1, Files.mismatch(folder.resolve("here" + name), folder.resolve("there" + name)), name);
    }
  }

  @Test
  void labelsStayTextInSvgAndPdf() throws Exception {
    Chart chart =
        Chart.of(waves(), "t").title(AWKWARD.replace("$", "\\$")).xLabel("ω (rad/s)\u0000");
    assertTrue(labels(chart).containsAll(List.of(AWKWARD, "ω (rad/s) ", "−0.5", "a")));
    chart.save(folder.resolve("chart.pdf"));
    try (PDDocument pdf = Loader.loadPDF(folder.resolve("chart.pdf").toFile())) {
      assertTrue(new PDFTextStripper().getText(pdf).contains(AWKWARD));
      var resources = pdf.getPage(0).getResources();
      assertTrue(resources.getFont(resources.getFontNames().iterator().next()).isEmbedded());
    }
  }

  @Test
  void aMarkerSitsAtTheTicksOfItsValue() throws Exception {
    Table point = Table.create(DoubleColumn.create("x", 30.0), DoubleColumn.create("y", 0.01));
    Chart chart = Chart.of(point, "x").xRange(0, 80).yRange(1e-3, 10).logY();
    List<Element> texts = texts(chart);
    int x = (int) (4 * (coordinate(texts, "30", "x") + 7.2));
    int y = (int) (4 * (coordinate(texts, "−2", "y") + 0.7));
    chart.save(folder.resolve("chart.png"));
    BufferedImage png = ImageIO.read(folder.resolve("chart.png").toFile());
    assertEquals(4 * 720, png.getWidth());
    // The chunk after the header gives the dots per metre.
    assertEquals(
        384,
        0.0254 * ByteBuffer.wrap(Files.readAllBytes(folder.resolve("chart.png"))).getInt(41),
        0.02);
    assertEquals(0xff0072b2, png.getRGB(x, y));
    assertEquals(0xffffffff, png.getRGB(x + 20, y + 20));
  }

  @Test
  void aHeatmapColoursEachCellInItsPlace() throws Exception {
    Chart.heatmap(grid(), "x", "y", "v").save(folder.resolve("chart.png"));
    BufferedImage png = ImageIO.read(folder.resolve("chart.png").toFile());
    assertEquals(0xff440154, png.getRGB(600, 1200), "least, at the lower left");
    assertEquals(0xfffde725, png.getRGB(2200, 400), "greatest, at the upper right");
    assertEquals(0xffd9d9d9, png.getRGB(1400, 400), "missing");
  }

  @Test
  void axesCopeWithDataOfAnySize() throws Exception {
    Random random = new Random(5);
    double[] odd = {
      0, Double.NaN, Double.POSITIVE_INFINITY, Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE
    };
    for (int trial = 0; trial < 120; trial++) {
      double centre = random.nextInt(2) * Math.pow(10, random.nextInt(-300, 300));
      double spread = Math.max(centre, 1) * Math.pow(10, random.nextInt(-18, 3));
      int n = random.nextInt(6);
      DoubleColumn y =
          column(
              "y",
              n,
              i ->
                  random.nextInt(5) == 0
                      ? odd[random.nextInt(odd.length)]
                      : centre + spread * random.nextGaussian());
      Chart chart = Chart.of(Table.create(y.copy().setName("x"), y), "x");
      List<String> labels = labels(random.nextBoolean() ? chart.logY() : chart);
      assertTrue(labels.size() >= 6 && labels.size() < 80, y.asList() + " gave " + labels);
    }
  }

  @Test
  void drawsDatesCategoriesBarsAndHistograms() throws Exception {
    Table table =
        Table.create(
            DateColumn.create("day", LocalDate.of(2020, 1, 15), LocalDate.of(2020, 7, 1)),
            StringColumn.create("site", "north <1>", "south"),
            DoubleColumn.create("v", 3, 40));
    assertTrue(labels(Chart.of(table, "day", "v")).contains("2020-04"));
    assertTrue(labels(Chart.of(table, "site", "v")).contains("north <1>"));
    assertTrue(
        labels(Chart.of(VerticalBarPlot.create("", table, "site", "v")))
            .containsAll(List.of("south", "0", "40")));
    assertTrue(labels(Chart.of(BoxPlot.create("", table, "site", "v"))).contains("south"));
    assertTrue(labels(Chart.of(AreaPlot.create("", table, "v", "v"))).contains("0"));
    assertTrue(labels(Chart.of(Histogram.create("", waves().doubleColumn("c")))).contains("0.8"));
  }

  @Test
  void refusesAStillPictureThatWouldLeaveATraceOut() {
    Chart chart = Chart.of(Scatter3DPlot.create("", waves(), "a", "b", "c"));
    Path file = folder.resolve("chart.pdf");
    String message = assertThrows(InputException.class, () -> chart.save(file)).getMessage();
    assertTrue(message.contains("scatter3d") && message.contains(".html"), message);
    assertFalse(Files.exists(file));
  }

  private static double coordinate(List<Element> texts, String label, String attribute) {
    Element text =
        texts.stream().filter(e -> e.getTextContent().equals(label)).findFirst().orElseThrow();
    return Double.parseDouble(text.getAttribute(attribute));
  }

  private List<String> labels(Chart chart) throws Exception {
    return texts(chart).stream().map(Element::getTextContent).toList();
  }

  private List<Element> texts(Chart chart) throws Exception {
    Path file = folder.resolve("chart.svg");
    chart.save(file);
    NodeList texts =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(file.toFile())
            .getElementsByTagName("text");
    return IntStream.range(0, texts.getLength()).mapToObj(i -> (Element) texts.item(i)).toList();
  }
}
