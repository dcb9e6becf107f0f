package org.lieavg.internal.series.derive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Work;
import org.lieavg.internal.model.Definition;
import org.lieavg.io.OdeFile;

class WorkTest {
  private static Definition model(String name) {
    return Internals.of(OdeFile.read(Path.of("src/test/resources/" + name + ".ode")));
  }

  private static Averaged derive(Definition model, int order) {
    return Averaged.of(model, new Truncation(order, order, false));
  }

  @Test
  void anEndlessDerivationStopsSoonAfterItsAllowance() {
    Definition neuron = model("field/models/neuron");
    Work work = new Work(5e7);
    assertNull(work.attempt(() -> derive(neuron, 20)));
    assertEquals(5e7, work.spent(), 5e6);
  }

  @Test
  void theCountIsTheSameEachTime() {
    Definition model = model("reference/models/kapitza");
    Work first = new Work(Double.POSITIVE_INFINITY);
    Work second = new Work(Double.POSITIVE_INFINITY);
    assertNotNull(first.attempt(() -> derive(model, 4)));
    assertNotNull(second.attempt(() -> derive(model, 4)));
    assertTrue(first.spent() > 0);
    assertEquals(first.spent(), second.spent());
  }

  @Test
  void aPartThatWasGivenUpCanStillBeHad() {
    Definition model = model("reference/models/kapitza");
    double[] z = {1, 0.5};
    double[] expected = new double[2];
    derive(model, 4).bind(z).inverse(0.01).apply(0.01, z, expected);
    Expansion.Bound system = derive(model, 4).bind(z);
    assertNull(new Work(20_000).attempt(() -> system.inverse(0.01)));
    double[] actual = new double[2];
    system.inverse(0.01).apply(0.01, z, actual);
    assertArrayEquals(expected, actual);
  }

  @Test
  void aFieldThatDoesNotSeparateIsKnownToBeDear() {
    Definition reactor = model("reference/models/reactor");
    Definition kapitza = model("reference/models/kapitza");
    assertFalse(Averaged.separates(reactor));
    assertTrue(Averaged.separates(kapitza));
    double[] z = {0.8, 1.2};
    Expansion.Bound dear = derive(reactor, 3).bind(z);
    Expansion.Bound cheap = derive(kapitza, 3).bind(z);
    assertTrue(dear.fieldCost() > 10 * cheap.fieldCost());
    // Its cost depends on the point, so each point is charged as it is worked out.
    assertNull(
        new Work(dear.fieldCost() / 2)
            .attempt(
                () -> {
                  dear.rates(0, new double[] {0.7, 1.3}, new double[2]);
                  return "done";
                }));
    assertTrue(dear.pullbackCost() > derive(reactor, 2).bind(z).pullbackCost());
  }
}
