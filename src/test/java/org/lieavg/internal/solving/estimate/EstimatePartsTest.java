package org.lieavg.internal.solving.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Steppers;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.internal.solving.run.StateErrors;
import org.lieavg.io.OdeFile;

/** Each part of the estimate against a closed form. */
class EstimatePartsTest {
  private static final double[] NO_SCALES = {Double.NaN, Double.NaN};

  private static Definition model(String text) {
    return Internals.of(OdeFile.parse(text.replace(";", "\n") + "\ndone\n"));
  }

  private static ForcedFlow field(String text) {
    return ForcedFlow.of(model(text));
  }

  /** Gives the kicks of the first four periods and then of every tenth, up to period 203. */
  private static double propagated(Ode field, boolean proportional, DoubleUnaryOperator kick) {
    DefectPropagator propagator =
        new DefectPropagator(field, 1, new boolean[] {proportional}, Steppers::automatic, 1e-12);
    propagator.restart(0, new double[] {1}, new double[] {0});
    for (int k = 0; k <= 203; k += k < 3 ? 1 : 10) {
      propagator.note(k, new double[] {kick.applyAsDouble(k + 1)});
      propagator.advance(k, StepSink.NONE);
    }
    return propagator.state[0];
  }

  @Test
  void sparseKicksGiveTheSumOfAllOfThem() {
    DoubleUnaryOperator kick = t -> 1e-3 * (1 + t / 50 - Math.pow(t / 100, 3));
    double w = 1;
    for (int k = 1; k <= 203; k++) {
      w = w * Math.exp(-0.1) + kick.applyAsDouble(k);
    }
    // Without the end correction this is off by 5%, and without its second term by 0.1%.
    assertEquals(1, propagated(field("x'=-0.1*x"), false, kick) / w, 1e-5);
  }

  @Test
  void proportionalKicksFollowAStateThroughManyPowersOfTen() {
    double factor = propagated(field("x'=0.2*x"), true, t -> 1e-5) / Math.exp(0.2 * 203);
    assertEquals(203e-5, Math.log(factor), 1e-7);
  }

  @Test
  void theProbeFindsTheDefectOfALinearModelAtAnyPhase() {
    Definition model = model("x'=-x+cos(10*t)");
    double[] z = {1};
    for (double t0 : new double[] {0, 0.2, -31.7}) {
      ConjugacyProbe probe =
          new ConjugacyProbe(
              ForcedFlow.of(model),
              Averaged.of(model, new Truncation(1, 1, false)).bind(z),
              model.period(),
              t0,
              0);
      probe.follow(t0, z, model.period());
      probe.compare(t0, z);
      // The true cycle less the first corrector, of which the part 1 - exp(-T) appears in a period.
      double gap = (Math.cos(10 * t0) + 10 * Math.sin(10 * t0)) / 101 - Math.sin(10 * t0) / 10;
      assertEquals((1 - Math.exp(-model.period())) * gap, probe.defect[0], 1e-11);
      assertEquals(probe.defect[0], probe.kick[0], 1e-11);
    }
  }

  @Test
  void stridesGrowWhileTheKickIsSteadyAndHalveWhenItTurns() {
    ProbeSpacing spacing = new ProbeSpacing(1, 2400);
    spacing.restart(new double[] {1e-30});
    List<Long> strides = new ArrayList<>(List.of(1L));
    for (int k = 0; k < 5; k++) {
      strides.add(spacing.after(strides.get(k), new double[] {1e-30}, i -> 1e-40));
    }
    assertEquals(List.of(1L, 4L, 16L, 64L, 100L, 100L), strides);
    assertEquals(50, spacing.after(100, new double[] {-1e-30}, i -> 1e-40));
    assertEquals(100, new ProbeSpacing(1, 2400).after(50, new double[] {1e-30}, i -> 1e-20));
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 0.25, false", "0.03, 1, false", "2, 10, true"})
  void anOscillatingKickIsProbedAsFinelyAsItsErrorMatters(
      double harmless, double radians, boolean negligible) {
    ProbeSpacing spacing = new ProbeSpacing(1, 1000L * ProbeSpacing.FEWEST);
    long period = 0;
    long stride = 1;
    for (int k = 0; k < 200; k++) {
      period += stride;
      stride = spacing.after(stride, new double[] {Math.sin(period / 100.0)}, i -> harmless);
    }
    assertEquals(1, period / 100.0 / 200 / radians, 0.3);
    assertEquals(negligible, spacing.isNegligible());
  }

  @Test
  void theTallyMeasuresEachStateAgainstItsOwnSize() {
    ErrorTally tally = new ErrorTally(NO_SCALES, 0);
    tally.add(new double[] {1e6, 0}, new double[] {1e6 + 2, 2e-12});
    assertTrue(tally.exceeds(1e-2, () -> new double[2]));
    assertFalse(tally.exceeds(1e-2, () -> new double[] {0, 1e-9}));
    tally.add(new double[] {2e6, 1e-9}, new double[] {2e6, 1e-9});
    StateErrors errors = tally.result();
    assertEquals(List.of(1, 0), errors.ranking());
    assertEquals(3e-3, errors.accuracy(), 1e-12);
    assertEquals(3e-6, errors.mixed(), 1e-12);
    assertEquals(Optional.empty(), tally.doubt(List.of("n", "c")));
    tally.add(new double[] {-1e6, 1e-9}, new double[] {-1e6 + 2, 2e-9});
    assertEquals(1.5, tally.result().mixed(), 1e-8, "n passes through 0, with a size of 2e6");
    assertTrue(tally.doubt(List.of("n", "c")).orElseThrow().contains("error of c"));
  }

  @Test
  void aNamedScaleExcusesNoiseAndAStateAtZeroHasNoError() {
    ErrorTally tally = new ErrorTally(new double[] {1, Double.NaN}, 0);
    tally.add(new double[] {1e-17, 0}, new double[] {-1e-17, 0});
    assertEquals(3e-17, tally.result().accuracy(), 1e-30);
    tally.add(new double[] {0, 0}, new double[] {Double.NaN, 0});
    assertEquals(Double.POSITIVE_INFINITY, tally.result().accuracy());
  }

  @ParameterizedTest
  @CsvSource({
    "x'=1-x;y'=x-y, true",
    "x'=x*(1-x^2-y^2)-y;y'=y*(1-x^2-y^2)+x, false",
    "x'=y;y'=-x, false"
  })
  void onlyAFlowThatForgetsItsErrorsSettles(String text, boolean settles) {
    Definition model = model(text);
    ForcedFlow flow = ForcedFlow.of(model);
    Run run = Run.DEFAULT.from(model, new double[] {0.5, 0}).until(300).resolved(model);
    VisitedRegion region =
        new VisitedRegion(flow, List.of(), new SlowForcing(flow, run, run.from()), 0, run.from());
    boolean[] settled = {false};
    run.advance(
        Steppers.automatic(flow, 1e-10),
        run.from(),
        step -> {
          region.include(step, true);
          settled[0] = region.isSettled(step.end(), 300, step.last(), new double[] {1, 1});
          return !settled[0];
        });
    assertEquals(settles, settled[0]);
  }

  @Test
  void aStateIsProportionalOnlyIfEveryTermHasItAsAFactor() {
    Definition model = model("a'=a*(1-b)/(2+a)-a^2;b'=heav(0.01-mod(t,1))-b;c'=a/c;d'=sqrt(d)");
    assertArrayEquals(
        new boolean[] {true, false, false, false}, ForcedFlow.of(model).analysis.proportional());
  }
}
