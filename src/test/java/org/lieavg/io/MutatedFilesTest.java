package org.lieavg.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.lieavg.forcing.Forcing;
import org.lieavg.forcing.Interpolation;
import org.lieavg.internal.Internals;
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
    mutate(
        List.of(
            "t,e\n0,0.25\n0.25,\"1.5\"\n0.5,3\n0.75,-2\n",
            "Roof\nZeit;E\n;ppb\n0:00;0,25\n6:00;1.234,5\n18:00;-2\n24:00;0,25\n",
            "2024-01-31T00:00+01:00 1\n2024-01-31T12:00+01:00 2\n2024-02-01T12:00+02:00 3\n",
            "date\thour\te\n31 Jan 2024\t0\t1\n01/02/24\t6\t2\n2.2.2024\t7\t2\n"),
        file -> {
          Forcing forcing = ForcingFile.read(file).interpolation(Interpolation.SPLINE);
          forcing.table();
          forcing.warnings();
          Internals.of(forcing).curve(1);
        });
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
