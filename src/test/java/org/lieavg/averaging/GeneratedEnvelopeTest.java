package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.lieavg.model.Model;
import tech.tablesaw.api.Row;

/**
 * Checks and prints the figures quoted in docs/envelope.md, with the seed and the number given
 * there.
 */
class GeneratedEnvelopeTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int MODELS = Integer.getInteger("models", 15);
  private static final double[] ACCURACIES = {1e-3, 1e-4, 1e-6};

  /** Below this share of a size the truth is no better than the run. */
  private static final double RESOLVED = 1e-8;

  private final List<Double> ratios = new ArrayList<>();
  private final List<Double> used = new ArrayList<>();
  private final List<Double> solved = new ArrayList<>();
  private final List<String> missed = new ArrayList<>();

  @Test
  void keepsItsPromiseOnRandomMembersOfManyFamilies() throws IOException {
    List<String> families =
        Files.readAllLines(Path.of("src/test/resources/slow-families.txt")).stream()
            .filter(line -> !line.startsWith("#"))
            .toList();
    Random random = new Random(SEED);
    for (int k = 0; k < MODELS; k++) {
      double span = Math.rint(Math.exp(random.nextDouble(6.5, 8.4)));
      double rate = Math.exp(random.nextDouble(0.5, 4)) / span;
      String season = "sin(t/" + span / random.nextDouble(2, 25) + ")";
      String text =
          GeneratedModel.fill(families.get(k % families.size()).split("\\|")[1], random)
              .replace("E", "(" + rate + ")")
              .replace("S", random.nextBoolean() ? season : "0")
              .replace("D", "(t/" + span + ")");
      check("T = 1;" + text, span);
    }
    Collections.sort(ratios);
    System.out.printf(
        "seed %d, %d runs: error/accuracy at most %.2f; estimate/error of %d: least %.2f, median %.1f, %d below 1%n",
        SEED,
        used.size(),
        Collections.max(used),
        ratios.size(),
        ratios.get(0),
        ratios.get(ratios.size() / 2),
        ratios.stream().filter(ratio -> ratio < 1).count());
    assertEquals(List.of(), missed);
    // A pass that fails hands the run to the direct solver, which would keep the accuracy too.
    assertTrue(solved.size() >= 0.9 * used.size(), solved.size() + " runs by the envelope");
    Collections.sort(solved);
    assertTrue(solved.get(solved.size() / 2) < 0.5, "shares of the periods solved: " + solved);
    assertTrue(ratios.get(ratios.size() / 100) >= 1, "estimate/error: " + ratios);
    assertTrue(ratios.get(ratios.size() / 2) < 50, "estimate/error: " + ratios);
  }

  private void check(String text, double span) {
    Model model = Fixtures.model(text);
    double every = span / 497.618;
    Trajectory truth = Direct.of(model).until(span).every(every).tolerance(1e-11).solve();
    for (double accuracy : ACCURACIES) {
      Trajectory run =
          Pullback.of(model).accuracy(accuracy).method("envelope").until(span).every(every).solve();
      double share = 0;
      double mixed = 0;
      for (Row state : run.report().table()) {
        double[] x = run.values(state.getString("state"));
        double[] exact = truth.values(state.getString("state"));
        for (int row = 0; row < x.length; row++) {
          double error = Math.abs(x[row] - exact[row]);
          share = Math.max(share, error / state.getDouble("size"));
          mixed = Math.max(mixed, error / Math.max(1, Math.abs(exact[row])));
        }
      }
      used.add(Math.max(share, mixed) / accuracy);
      boolean byEnvelope = run.report().method().equals("envelope");
      if (byEnvelope) {
        solved.add(EnvelopeTest.solved(run.report()) / span);
      }
      if (byEnvelope && share > RESOLVED) {
        ratios.add(run.report().table().doubleColumn("share").get(0) / share);
      }
      if (!(Math.max(share, mixed) <= accuracy)) {
        missed.add(text + " to " + span + " at " + accuracy);
      }
    }
  }
}
