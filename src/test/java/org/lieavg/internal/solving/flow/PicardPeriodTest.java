package org.lieavg.internal.solving.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.internal.Internals;
import org.lieavg.io.OdeFile;

class PicardPeriodTest {
  private static final double START = 0.3;
  private static final double[] OFFSETS = {0, 0.1, 0.45, 0.8, 1};

  private static PicardPeriod picard(String rate) {
    ForcedFlow flow = ForcedFlow.of(Internals.of(OdeFile.parse("x'=" + rate + "\ndone\n")));
    return new PicardPeriod(flow, START, OFFSETS);
  }

  private static double[][] samples(double x) {
    return new double[][] {{x}, {0}, {0}, {0}, {0}};
  }

  /** The third harmonic needs more nodes than are tried first. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aLogisticStateFollowsItsClosedFormInAnyUnit(int harmonic) {
    double omega = 2 * Math.PI * harmonic;
    for (double unit : new double[] {1e-18, 1, 1e12}) {
      PicardPeriod picard = picard("(0.02+0.1*cos(" + omega + "*t))*x*(1-x/" + unit + ")");
      for (double span : new double[] {1, 0.9}) {
        double[][] samples = samples(0.2 * unit);
        assertTrue(picard.solve(samples, span, 1e-11));
        for (int k = 0; k < OFFSETS.length; k++) {
          double t = Math.min(span, OFFSETS[k]);
          double growth =
              0.02 * t + 0.1 * (Math.sin(omega * (START + t)) - Math.sin(omega * START)) / omega;
          assertEquals(1 / (1 + 4 * Math.exp(-growth)), samples[k][0] / unit, 1e-11);
        }
      }
    }
  }

  /** Stiff, unresolved, blowing up, leaving the domain, and past a narrow saturation. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-30*x+cos(2*pi*t)",
        "0.01*cos(80*pi*t)",
        "3*x^2*(1+cos(2*pi*t))",
        "log(x-1.01)*cos(2*pi*t)",
        "-(2+cos(2*pi*t))*x/(1e-14+x)"
      })
  void whatNeedsStepsIsRefusedAndLeftUntouched(String rate) {
    double[][] samples = samples(1);
    assertFalse(picard(rate).solve(samples, 1, 1e-9));
    assertArrayEquals(samples(1), samples);
  }

  @Test
  void oneFailureLeavesNoTraceAndMoreEndTheAttempts() {
    PicardPeriod picard = picard("0.01*x^2*(1+cos(2*pi*t))");
    assertFalse(picard.solve(samples(1e200), 1, 1e-10));
    double[][] samples = samples(1);
    assertTrue(picard.solve(samples, 1, 1e-10));
    assertEquals(1 / 0.99, samples[4][0], 1e-10);
    assertFalse(picard.solve(samples(1e200), 1, 1e-10));
    double spent = picard.operations(1);
    assertFalse(picard.solve(samples(1), 1, 1e-10));
    assertEquals(spent, picard.operations(1));
  }
}
