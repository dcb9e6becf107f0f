package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/** Prints the figures quoted in docs/accuracy.md, with -Dmodels=210 and the seed given there. */
class GeneratedEstimateTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int MODELS = Integer.getInteger("models", 14);

  @Test
  void eachStatesEstimateIsAtLeastHalfItsErrorInMixedUnits() {
    check(GeneratedModel.draw(SEED, MODELS));
  }

  @Test
  void soItIsOverManySlowCyclesWhereProbesAreUsedAgain() {
    check(GeneratedModel.drawCycling(SEED, MODELS * 9 / 14));
  }

  @Test
  void soItIsUnderFastForcing() {
    check(GeneratedModel.drawFast(SEED, MODELS * 8 / 14));
  }

  private static void check(List<GeneratedModel> models) {
    Random random = new Random(SEED);
    List<Double> ratios = new ArrayList<>();
    List<String> low = new ArrayList<>();
    for (GeneratedModel drawn : models) {
      Model model = drawn.model(drawn.units(random, 12), 1);
      Trajectory truth =
          Direct.of(model).until(drawn.until()).every(drawn.every()).tolerance(1e-13).solve();
      for (int order : new int[] {1, 2, 4}) {
        Trajectory run =
            Pullback.of(Fixtures.averaged(model, order))
                .until(drawn.until())
                .every(drawn.every())
                .solve();
        Table estimates = run.report().table();
        for (int k = 0; k < estimates.rowCount(); k++) {
          String state = estimates.getString(k, "state");
          double ratio =
              estimates.doubleColumn("error").get(k) / run.distanceFrom(truth).max(state);
          ratios.add(ratio);
          if (!(ratio >= 0.5)) {
            low.add(drawn + ", order " + order + ", " + state + ": " + ratio);
          }
        }
      }
    }
    Collections.sort(ratios);
    long within = ratios.stream().filter(ratio -> ratio <= 10).count();
    System.out.printf(
        "seed %d, estimate/error over %d states of runs: least %.2f, median %.2f, greatest %.1f; %d below 1, %d within 10%n",
        SEED,
        ratios.size(),
        ratios.get(0),
        ratios.get(ratios.size() / 2),
        ratios.get(ratios.size() - 1),
        ratios.stream().filter(ratio -> ratio < 1).count(),
        within);
    assertEquals(List.of(), low);
    assertTrue(within >= 0.9 * ratios.size());
  }
}
