package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.model.Model;
import org.lieavg.support.Tools;

/** The real XPPAUT follows the same trajectories, from the files that we read and that we write. */
class XppautIT {
  /** XPPAUT steps across jumps, with an error of the order of its step, and prints floats. */
  private static final String OPTIONS =
      "@ total=2,dt=0.00002,njmp=5000,meth=rungekutta,maxstor=200000";

  private static final double TOLERANCE = 2e-5;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reference/models/chemistry",
        "reference/models/chemistry-seasons",
        "reference/models/kapitza",
        "reference/models/mathieu",
        "reference/models/harvest",
        "reference/models/reactor",
        "models/features"
      })
  void modelFiles(String name) throws IOException {
    Path file = Path.of("src/test/resources", name + ".ode");
    Model model = OdeFile.read(file);
    assertAgrees(model, Files.readString(file), OPTIONS);
    assertAgrees(model, written(model), OPTIONS);
  }

  @Test
  void modelsThatNeedRewriting() throws IOException {
    for (Model model : AwkwardModels.all()) {
      assertAgrees(model, written(model), "@ total=2,dt=0.001,njmp=100,meth=rungekutta");
    }
  }

  @Test
  void eventsAndAStartTime() throws IOException {
    String text =
        """
        par b=1.25, p=-0.7
        v'=b-0.5*v-w+0.2*sin(2*pi*t)
        w'=-w+0.01*mod(3,p)
        global 1 v-0.6 {v=0;w=w+0.1+v}
        @ t0=-0.5
        done
        """;
    Model cell = OdeFile.parse(text);
    assertAgrees(cell, text, OPTIONS);
    assertAgrees(cell, written(cell), OPTIONS);
  }

  /**
   * Events that coincide and set each other off, and read states, parameters and fixed quantities.
   */
  @Test
  void randomEventsOfOneMoment() throws IOException {
    Random random = new Random(27);
    List<String> targets = List.of("a", "b", "k", "p");
    List<String> terms = List.of("a", "b", "k", "p", "q", "r", "f(1)", "1", "2");
    List<String> conditions =
        List.of("c-0.55", "c-0.55", "t-0.55", "k", "a-2.5", "b-2.5", "p-1.5", "q-5.5");
    for (int trial = 0; trial < Integer.getInteger("events", 40); trial++) {
      StringBuilder text = new StringBuilder("par p=1\n!r=p+1\nq=2*a+p\nf(u)=u+b+q\n");
      text.append("c'=1\na'=0\nb'=0\nk'=0\ninit a=1,b=2\naux pp=p\n");
      for (int event = 0; event < 4; event++) {
        String condition = conditions.get(event == 0 ? 0 : random.nextInt(conditions.size()));
        text.append("global 1 ").append(condition).append(" {");
        for (int change = random.nextInt(3); change >= 0; change--) {
          text.append(targets.get(random.nextInt(4)) + "=" + terms.get(random.nextInt(9)));
          text.append("+" + terms.get(random.nextInt(9)) + (change > 0 ? ";" : "}\n"));
        }
      }
      Model model = OdeFile.parse(text.toString());
      for (String file : List.of(text + "done", written(model))) {
        List<String> rows = xppaut(file, "@ total=1,dt=0.1,bound=1e30");
        String[] last = rows.get(rows.size() - 1).strip().split("\\s+");
        Trajectory ours = Direct.of(OdeFile.parse(file)).until(1).every(1).solve();
        for (int i = 0; i < 4; i++) {
          assertEquals(
              Double.parseDouble(last[i + 2]),
              ours.values(List.of("a", "b", "k", "pp").get(i))[1],
              1e-6,
              file);
        }
      }
    }
  }

  @Test
  void writtenDosesAndTheModOfTheBuilder() throws IOException {
    Model drug =
        Model.named("drug")
            .parameter("p", -0.7)
            .equation("c", "-c + mod(3, p)")
            .initial("c", 1)
            .jumpEvery("0.37", "c = c + 1")
            .build();
    assertAgrees(drug, written(drug), OPTIONS);
  }

  private String written(Model model) throws IOException {
    OdeFile.write(model, folder.resolve("written.ode"));
    return Files.readString(folder.resolve("written.ode"));
  }

  private List<String> xppaut(String text, String options) throws IOException {
    Files.writeString(folder.resolve("m.ode"), text.replace("\ndone", "\n" + options + "\ndone"));
    Path output = folder.resolve("output.dat");
    Files.deleteIfExists(output);
    Tools.Result xppaut = Tools.run(Tools.command(folder, "xppaut", "-silent", "m.ode"));
    assertTrue(Files.exists(output), xppaut.out());
    return Files.readAllLines(output);
  }

  private void assertAgrees(Model model, String text, String options) throws IOException {
    List<String> rows = xppaut(text, options);
    Trajectory ours = Direct.of(model).until(model.start() + 2).every(0.1).solve();
    assertEquals(ours.times().length, rows.size(), model.name());
    for (int k = 0; k < rows.size(); k++) {
      String[] cells = rows.get(k).strip().split("\\s+");
      // A regular jump is written with a timer, which is one more state to XPPAUT.
      int timers = text.contains("# lieavg: timer") ? 1 : 0;
      assertEquals(ours.columns().size() + timers + 1, cells.length);
      for (int i = 1; i < cells.length - timers; i++) {
        String column = ours.columns().get(i - 1);
        double value = ours.values(column)[k];
        assertEquals(
            Double.parseDouble(cells[i]),
            value,
            TOLERANCE * Math.max(1, Math.abs(value)),
            model.name() + ": " + column + " at t = " + cells[0]);
      }
    }
  }
}
