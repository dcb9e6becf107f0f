package org.lieavg.internal.numerics.integrate;

import com.google.common.primitives.Booleans;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What each state's error is measured against in one run: |x| + floor. The floor is a share of the
 * state's size, which is the largest |x| so far unless it is named. A small state that can grow
 * back has no floor. Nothing here depends on units.
 */
public final class Sizes {
  /** A state below this share of its size is small, and need not keep all its digits. */
  public static final double SMALL = 1e-3;

  /** The least floor: beneath it doubles begin to lose digits. */
  public static final double LEAST = 1e-290;

  private final double[] named;
  private final double[] largest;
  private final double[] foreseen;
  private final double[] glimpsed;
  private final double[] floors;
  private final double[] highestFloors;
  private final boolean[] small;
  private final @Nullable Supplier<Feedback> feedback;
  private @Nullable UnaryOperator<double[]> swings;
  private boolean[] regrowing;
  private boolean anyRegrowing;
  private double due = Double.POSITIVE_INFINITY;

  /** The feedback is asked for when a state first becomes small; without it none grows back. */
  public Sizes(int dimension, @Nullable Supplier<Feedback> feedback) {
    this.feedback = feedback;
    named = new double[dimension];
    largest = new double[dimension];
    foreseen = new double[dimension];
    glimpsed = new double[dimension];
    floors = new double[dimension];
    highestFloors = new double[dimension];
    Arrays.fill(highestFloors, Double.POSITIVE_INFINITY);
    small = new boolean[dimension];
    regrowing = new boolean[dimension];
  }

  /** The same sizes, for a side run that must not change them. */
  Sizes copy() {
    Sizes copy = new Sizes(named.length, feedback).name(named);
    copy.assume(largest);
    return copy.resolving(highestFloors);
  }

  /** For a short side run from x, in which each state keeps the floor that it has there. */
  Sizes from(double[] x) {
    double[] scales = new double[x.length];
    Arrays.setAll(scales, i -> floors[i] > LEAST ? floors[i] / SMALL : Math.abs(x[i]));
    return new Sizes(x.length, null).name(scales).resolving(highestFloors);
  }

  /** Fixes the sizes for which a positive number is given. */
  public Sizes name(double[] scales) {
    for (int i = 0; i < Math.min(scales.length, named.length); i++) {
      named[i] = scales[i] > 0 ? scales[i] : named[i];
    }
    return this;
  }

  /**
   * For states that are means, gives how far each swings about a point. The digits of a mean far
   * below its swing decide nothing, even where it can grow back, and are only rounding.
   */
  public Sizes swinging(UnaryOperator<double[]> amplitudes) {
    swings = amplitudes;
    return this;
  }

  /** Keeps the floors at or below a value, as a promise that is absolute below that value needs. */
  public void limitFloors(double highest) {
    Arrays.setAll(highestFloors, i -> Math.min(highestFloors[i], highest));
  }

  /** Keeps each floor at or below the width over which the rates change as that state leaves 0. */
  public Sizes resolving(double[] widths) {
    for (int i = 0; i < Math.min(widths.length, named.length); i++) {
      highestFloors[i] = Math.min(highestFloors[i], widths[i]);
    }
    return this;
  }

  /** The size of a state; 0 if it has never left 0. */
  public double of(int i) {
    return named[i] > 0 ? named[i] : largest[i];
  }

  /** Whether the state, at the last point seen, was small and could grow back. */
  public boolean regrows(int i) {
    return regrowing[i];
  }

  /** Those of some states that can grow back by raising one another. */
  public boolean[] regrowingAmong(boolean[] states) {
    boolean[] kept = new boolean[states.length];
    if (feedback != null && Booleans.contains(states, true)) {
      System.arraycopy(states, 0, kept, 0, kept.length);
      feedback.get().keepLoops(kept);
    }
    return kept;
  }

  /** Forgets the sizes that were found, before a run that has nothing to do with the last. */
  public void forget() {
    Arrays.fill(largest, 0);
    Arrays.fill(foreseen, 0);
    Arrays.fill(glimpsed, 0);
  }

  /** Replaces the sizes that were found, as by those of a run that leaves out its trials. */
  public void assume(double[] known) {
    forget();
    System.arraycopy(known, 0, largest, 0, largest.length);
  }

  /** Notes a point of the solution, and sets the floors for a step from there. */
  public void see(double[] x) {
    boolean changed = false;
    for (int i = 0; i < largest.length; i++) {
      double size = Math.abs(x[i]);
      largest[i] = size > largest[i] ? size : largest[i];
      boolean below = size < SMALL * largest[i];
      changed |= below != small[i];
      small[i] = below;
    }
    if (changed) {
      regrowing = regrowingAmong(small);
      anyRegrowing = Booleans.contains(regrowing, true);
    }
    double[] swing = anyRegrowing && swings != null ? swings.apply(x) : null;
    for (int i = 0; i < largest.length; i++) {
      double ahead = glimpsed[i] > foreseen[i] ? glimpsed[i] : foreseen[i];
      double size = named[i] > 0 ? named[i] : ahead > largest[i] ? ahead : largest[i];
      double deepest = swing != null && swing[i] > 0 ? Math.min(swing[i], SMALL * size) : 0;
      floors[i] = LEAST + (regrowing[i] && x[i] != 0 ? deepest : SMALL * size);
      floors[i] = Math.min(floors[i], highestFloors[i]);
    }
  }

  public double floor(int i) {
    return floors[i];
  }

  /** Notes a size that the state is about to reach. */
  public void foresee(int i, double size) {
    foreseen[i] = Math.max(foreseen[i], size);
    floors[i] = Math.max(floors[i], Math.min(SMALL * size, highestFloors[i]));
  }

  /** Notes a rough point of the solution at a later time. It gives sizes only until that time. */
  void glimpse(double t, double[] x) {
    Arrays.setAll(glimpsed, i -> Math.max(glimpsed[i], Math.abs(x[i])));
    due = t;
  }

  /** Notes the time of the run. */
  void pass(double t) {
    if (t > due) {
      Arrays.fill(glimpsed, 0);
      due = Double.POSITIVE_INFINITY;
    }
  }

  /** Whether |x| is the largest that the state has been. */
  boolean isRecord(int i, double x) {
    return x != 0 && Math.abs(x) >= largest[i];
  }
}
