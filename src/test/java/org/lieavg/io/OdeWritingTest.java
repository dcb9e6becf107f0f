package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.model.Model;

class OdeWritingTest {
  @TempDir Path folder;

  private Model writtenAndRead(Model model) {
    OdeFile.write(model, folder.resolve("m.ode"));
    return OdeFile.read(folder.resolve("m.ode"));
  }

  @Test
  void aWrittenModelReadsBackTheSame() {
    List<Model> models = new ArrayList<>(AwkwardModels.all());
    models.add(OdeFile.read("src/test/resources/models/features.ode"));
    Random random = new Random(1);
    for (Model model : models) {
      Model back = writtenAndRead(model);
      assertEquals(model.states(), back.states());
      assertEquals(model.parameters(), back.parameters());
      assertEquals(model.period(), back.period(), 1e-14);
      assertArrayEquals(model.initial(), back.initial());
      assertEquals(Internals.of(model).equations().units(), Internals.of(back).equations().units());
      assertEquals(
          Internals.of(model).equations().outputs().keySet(),
          Internals.of(back).equations().outputs().keySet());
      for (int i = 0; i < 30; i++) {
        double t = random.nextDouble(-2, 2);
        double[] x = random.doubles(model.states().size(), -1, 1).toArray();
        assertArrayEquals(model.rates(t, x), back.rates(t, x), 1e-12, model.name());
      }
    }
  }

  @Test
  void thePeriodAndTheStartStillFollowTheirParameters() {
    Model back = writtenAndRead(AwkwardModels.all().get(0)).with("T", 3).with("a", 4);
    assertEquals(3, back.period());
    assertEquals(8, back.initial()[0]);
  }

  @Test
  void aTitleAndAUnitKeepTheirDashesAndQuotationMarks() {
    Model model =
        Model.named("Hill’s Lotka–Volterra").equation("x", "sin(t)").unit("x", "s−1").build();
    Model back = writtenAndRead(model);
    assertEquals(model.name(), back.name());
    assertEquals("s−1", Internals.of(back).equations().units().get("x"));
  }

  @Test
  void aModelTooLargeForXppautLeavesNoFile() {
    Model ring = Model.named("ring").ring("u", 2000, "u[i-1]").build();
    assertThrows(InputException.class, () -> writtenAndRead(ring));
    assertFalse(Files.exists(folder.resolve("m.ode")));
  }
}
