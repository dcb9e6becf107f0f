package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.lieavg.ComputationException;
import org.lieavg.averaging.RandomProblem.Family;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/**
 * Whatever is read off a run of a random model is right, or the run warns or stops. Each model is
 * run four times. The properties "seed" and "models" choose others.
 */
class RightOrSaidSoTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int MODELS = Integer.getInteger("models", 16);
  private static final double[] ACCURACIES = {1e-3, 1e-4, 1e-6};

  /** What a run without an accuracy may lose of its tolerance before it must warn. */
  private static final double DIRECT = 1e-4;

  private final List<String> wrong = new ArrayList<>();
  private final List<String> flagged = new ArrayList<>();
  private final Map<String, Integer> methods = new TreeMap<>();
  private final Map<String, Double> worst = new TreeMap<>();

  @Test
  void nothingIsWrongInSilence() {
    for (int k = 0; k < MODELS; k++) {
      Random random = new Random(new SplittableRandom(SEED * 1_000_003 + k).nextLong());
      RandomProblem problem =
          RandomProblem.draw(Family.values()[k % Family.values().length], random);
      double[] times =
          DoubleStream.concat(
                  random.doubles(200, 0, problem.span()).sorted(), DoubleStream.of(problem.span()))
              .toArray();
      ReferenceSolution truth = new ReferenceSolution(problem, times);
      double[] rows = MathArrays.scale(problem.period(), times);
      Model model = problem.model();
      check("model " + k + ", Direct", Direct.of(model).at(rows)::solve, DIRECT, problem, truth);
      boolean smooth = problem.family() == Family.LOGISTIC || problem.family() == Family.OSCILLATOR;
      for (String method :
          List.of("cheapest", "envelope", smooth && problem.states() < 12 ? "series" : "direct")) {
        double accuracy = ACCURACIES[random.nextInt(ACCURACIES.length)];
        Pullback run = Pullback.of(model).accuracy(accuracy).at(rows);
        run = method.equals("cheapest") ? run : run.method(method);
        check(
            "model " + k + ", " + method + " at " + accuracy, run::solve, accuracy, problem, truth);
      }
    }
    System.out.printf(
        "seed %d: %s%nlargest error over its bound: %s%nwarned or stopped: %s%n",
        SEED, methods, worst, String.join("\n", flagged));
    assertEquals("", String.join("\n", wrong));
    assertTrue(flagged.size() <= MODELS * 4 / 10, "A warning is no answer.");
    assertEquals(Set.of("direct", "envelope", "pullback"), methods.keySet());
  }

  private void check(
      String call,
      Supplier<Trajectory> solver,
      double bound,
      RandomProblem problem,
      ReferenceSolution truth) {
    String name = call + ", " + problem;
    try {
      Trajectory run = solver.get();
      if (!run.warnings().isEmpty()) {
        flagged.add(name + ": " + run.warnings().get(0));
        return;
      }
      methods.merge(run.report().method().split(" ")[0], 1, Integer::sum);
      errors(run, problem, truth)
          .forEach(
              (quantity, error) -> {
                worst.merge(quantity, error / bound, Math::max);
                if (!(error <= bound)) {
                  wrong.add(
                      "%s: %s errs by %.2g, %s"
                          .formatted(name, quantity, error, run.report().method()));
                }
              });
    } catch (ComputationException e) {
      flagged.add(name + ": " + e.getMessage());
    }
  }

  /** The largest error of each kind of quantity, as a share of its size. */
  private static Map<String, Double> errors(
      Trajectory run, RandomProblem problem, ReferenceSolution truth) {
    Map<String, Double> errors = new TreeMap<>();
    int n = problem.states();
    for (int i = 0; i <= n; i++) {
      String column = run.columns().get(i);
      double[] values = run.values(column);
      double unit = problem.unit(i);
      for (int row = 0; row < values.length; row++) {
        double error = Math.abs(values[row] / unit - truth.rows[row][i]) / truth.size(i);
        errors.merge(i < n ? "rows" : "outputs", error, Math::max);
      }
      errors.merge(
          "max", Math.abs(run.max(column) / unit - truth.greatest[i]) / truth.size(i), Math::max);
      errors.merge(
          "min", Math.abs(run.min(column) / unit - truth.least[i]) / truth.size(i), Math::max);
    }
    Trajectory means = run.periodMean();
    for (int which = 0; which < 2; which++) {
      double[] values = means.values(run.columns().get(which * n));
      for (int row = 0; row < values.length; row++) {
        int k = (int) (means.times()[row] / problem.period());
        double mean = truth.integrals.get(4 * k + 4)[which] - truth.integrals.get(4 * k)[which];
        errors.merge(
            "means",
            Math.abs(values[row] / problem.unit(0) - mean) / truth.size(which * n),
            Math::max);
      }
    }
    if (problem.chain().length > 0) {
      Table budget = run.budget("C0");
      double unit = problem.units()[2] / problem.period();
      double[] mean =
          MathArrays.scale(1 / problem.span(), truth.integrals.get(truth.integrals.size() - 1));
      double made = budget.doubleColumn("production").max() / unit;
      double taken = budget.doubleColumn("loss").max() / unit / problem.chain()[0];
      errors.put("production", Math.abs(made - mean[2]) / problem.production(0.25, truth.size(0)));
      errors.put("loss", Math.abs(taken - mean[3]) / truth.size(problem.head()));
    }
    return errors;
  }
}
