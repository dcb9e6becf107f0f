package org.lieavg.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.io.OdeFile;
import tech.tablesaw.api.Table;

class ReactionsTest {
  private static final Model.Builder BOX =
      Model.named("box")
          .parameter("k", 2)
          .reaction("R1: A + O2 + hv -> 2 B + 0.5C", "k")
          .reaction("B + B → A - 0.1 C", 3)
          .reactionAtRate("C ->", "C/(1 + C)")
          .reaction("0 -> A", "1 + sin(t)")
          .fixed("O2", 10)
          .equation("B", "-7*B");

  @TempDir Path folder;

  @Test
  void reactionsAddUpToTheEquations() {
    Model box = BOX.build();
    assertEquals(List.of("A", "B", "C"), box.states());
    assertArrayEquals(new double[3], box.initial());
    // At A = 1, B = 2 and C = 3 the rates are 20, 12, 0.75 and 1.
    assertArrayEquals(new double[] {-7, 2, 8.05}, box.rates(0, 1, 2, 3), 1e-14);
    assertEquals(13, box.with("O2", 0).rates(0, 1, 2, 3)[0]);
    assertEquals(2 * Math.PI, box.period());
  }

  @Test
  void aLabelReplacesAndAnySpeciesCanBeFixedOrForced() {
    assertEquals(12, BOX.reaction("R1: A -> B", 1).build().rates(0, 1, 2, 3)[0]);
    assertEquals(-8, BOX.reaction("A -> B", 1).build().rates(0, 1, 2, 3)[0]);
    Model held = BOX.initial("B", 1).build().toBuilder().fixed("B", 2).forcing("O2", "t").build();
    assertEquals(List.of("A", "C"), held.states());
    assertEquals(13, held.rates(0, 1, 3)[0]);
  }

  @Test
  void itShowsAsItsReactions() {
    Model box = BOX.build();
    assertTrue(
        box.latex()
            .contains(
                "\\mathrm{A} + \\mathrm{O_{2}} + h\\nu &\\longrightarrow 2\\,\\mathrm{B} + 0.5\\,\\mathrm{C}\\qquad k = k"),
        box.latex());
    assertTrue(box.toString().contains("2 B -> A - 0.1 C, k = 3"), box.toString());
  }

  @Test
  void filesAndSerialisationKeepTheField() throws IOException, ClassNotFoundException {
    Model box = BOX.build();
    OdeFile.write(box, folder.resolve("m.ode"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(box);
    }
    Model sent =
        (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertEquals(box.latex(), sent.latex());
    Model read = OdeFile.read(folder.resolve("m.ode"));
    assertEquals(box.states(), read.states());
    assertArrayEquals(box.rates(1, 1, 2, 3), read.rates(1, 1, 2, 3), 1e-14);
  }

  @Test
  void ratesAndTheBudgetFollowTheRun() {
    Model decay =
        Model.named("decay")
            .reaction("fast: A -> 2 B", 0.75)
            .reaction("A -> C", 0.25)
            .equation("B", "-0.5")
            .initial("A", 1)
            .build();
    Trajectory run = Direct.of(decay).until(2).every(0.001).solve();
    Table rates = run.reactionRates();
    assertEquals(List.of("t", "fast: A -> 2 B", "A -> C"), rates.columnNames());
    assertEquals(0.25 * Math.exp(-2), rates.doubleColumn(2).get(2000), 1e-9);
    double meanA = (1 - Math.exp(-2)) / 2;
    assertArrayEquals(
        new double[] {75, 25, 100},
        run.budget("A").doubleColumn("% of loss").asDoubleArray(),
        1e-9);
    Table b = run.budget("B");
    assertEquals(
        List.of("fast: A -> 2 B", "its own equation", "total"), b.stringColumn(0).asList());
    assertEquals(1.5 * meanA, b.doubleColumn("production").get(2), 1e-6);
    assertEquals(0.5, b.doubleColumn("loss").get(2), 1e-12);
    assertTrue(
        assertThrows(InputException.class, () -> run.budget("b")).getMessage().contains("'B'"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A + B|one arrow",
        "A <-> B|two",
        "A B -> C|cannot read 'B'",
        "A + -> C|cannot read",
        "O(1D) -> O|cannot read '(1D)'",
        "->|needs a species",
        "-A -> B|positive"
      })
  void mistakesAreNamed(String example) {
    String[] parts = example.split("\\|");
    String message =
        assertThrows(InputException.class, () -> BOX.reaction(parts[0], 1)).getMessage();
    assertTrue(message.contains(parts[0]) && message.contains(parts[1]), message);
  }
}
