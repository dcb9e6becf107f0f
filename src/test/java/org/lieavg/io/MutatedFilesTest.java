package org.lieavg.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Forcings.curve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.lieavg.forcing.DataLayout;
import org.lieavg.forcing.Forcing;
import org.lieavg.forcing.Interpolation;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.model.Model;

/** However a file is damaged, it either loads or raises the product's own input error. */
class MutatedFilesTest {
  private static final int RUNS = Integer.getInteger("mutations", 1500);
  private static final List<String> SCRAPS =
      List.of(
          "(",
          ")",
          "[",
          "]",
          "..",
          "=",
          "'",
          "\"",
          ",",
          ";",
          ":",
          "\\",
          "#",
          "%",
          "@",
          "!",
          "$",
          "\n",
          "\r",
          "\t",
          " ",
          "-",
          "^",
          "/0",
          "0",
          ".",
          "1e999",
          "1e-320",
          "1e308",
          "99999999999",
          "t",
          "pi",
          "\0",
          "\u00e9",
          "\u0130",
          "\u0663",
          "\ud83d\ude00",
          "[j]",
          "(0)",
          "par ",
          "aux ",
          "table ",
          "shift(",
          "\n# lieavg: period ",
          "\n# lieavg: name x ",
          "\n# lieavg: unit ",
          "24:00",
          "NaN");

  @TempDir Path folder;

  @Test
  void models() throws IOException {
    Path resources = Path.of("src/test/resources");
    mutate(
        List.of(
            Files.readString(resources.resolve("models/features.ode")),
            Files.readString(resources.resolve("reference/models/chemistry.ode")),
            Files.readString(resources.resolve("reference/models/reactor.ode"))),
        file -> {
          Model model = OdeFile.read(file);
          model.rates(0.3, model.initial());
          model.period();
        });
  }

  @Test
  void measurements() throws IOException {
    DataLayout guessed = DataLayout.guessed();
    List<DataLayout> layouts =
        List.of(
            guessed,
            guessed.bridgeGaps().missing(2),
            guessed.bridgeGaps().column("e"),
            guessed.headerRow(1),
            guessed.timeColumns("1", "2"),
            guessed.timeFormat("dd/MM/yyyy HH.mm.ss"),
            guessed.timeFormat("serial"));
    mutate(
        List.of(
            "t,e\n0,0.25\n0.25,\"1.5\"\n0.5,3\n0.75,-2\n",
            "Roof\nZeit;E\n;ppb\n0:00;0,25\n6:00;1.234,5\n18:00;-2\n24:00;0,25\n",
            "2024-01-31T00:00+01:00 1\n2024-01-31T12:00+01:00 2\n2024-02-01T12:00+02:00 3\n",
            "date\thour\te\n31 Jan 2024\t0\t1\n01/02/24\t6\t2\n2.2.2024\t7\t2\n",
            "Site,7\nmonth,year\n1,2010\n2,2011\nYear,Month,Day,Hour,Minute,e\n2024,2,28,0,30,1\n2024,2,28,12,30,2\n2024,2,29,0,30,-200\n2024,2,29,12,30,NA\n2024,3,1,0,30,-200\nTotal,,,,,3\n",
            "Date;Time;e\n13/03/2021;00.00.00;1\n13/03/2021;06.10.00;2\n14/03/2021;00.00.00;-999\n;;\n",
            "STN date time e\n# x\nA 20210301 0 1\nA 20210301 1230 2\nA 20210302 0 3\n",
            "time,e\n44268.0,1\n44268.5,2\n44269.0,\n44269.5,2\n",
            "LOCATION,x\nDATA PERIODS,1\n1995,1,1,12,60,?,5\n1995,1,1,24,60,?,6\n1995,1,2,12,60,?,99.9\n"),
        file -> {
          DataLayout layout = layouts.get((int) (file.toFile().length() % layouts.size()));
          try {
            use(ForcingFile.read(file, layout).span(365));
          } catch (InputException e) {
            assertTrue(e.getMessage().contains("mutant"), e.getMessage());
          }
          use(ForcingFile.read(file));
        });
  }

  private static void use(Forcing forcing) {
    assertTrue(forcing.toString().contains(" samples"));
    forcing.table();
    forcing.warnings();
    Curve curve = curve(forcing.interpolation(Interpolation.SPLINE), 1);
    assertFalse(Double.isNaN(curve.knots()[0]));
  }

  private void mutate(List<String> originals, Consumer<Path> reader) throws IOException {
    Random random = new Random(20060101);
    Path file = folder.resolve("mutant");
    int refused = 0;
    for (int run = 0; run < RUNS; run++) {
      StringBuilder text = new StringBuilder(originals.get(run % originals.size()));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        int from = random.nextInt(text.length());
        switch (random.nextInt(3)) {
          case 0 -> text.delete(at, at + 1 + random.nextInt(6));
          case 1 -> text.insert(at, SCRAPS.get(random.nextInt(SCRAPS.size())));
          default ->
              text.insert(
                  at, text.substring(from, Math.min(text.length(), from + random.nextInt(30))));
        }
      }
      byte[] bytes = text.toString().getBytes(UTF_8);
      if (run % 10 == 0) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Files.write(file, bytes);
      try {
        reader.accept(file);
      } catch (InputException e) {
        refused++;
      } catch (RuntimeException | StackOverflowError e) {
        throw new AssertionError("Not an input error for:\n" + text, e);
      }
    }
    assertTrue(refused > RUNS / 20 && refused < RUNS * 0.95, refused + " refused of " + RUNS);
  }
}
