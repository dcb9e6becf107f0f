package org.lieavg.internal.numerics.integrate;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one measure of how large the states are. A state's size is its largest |x| so far, unless one
 * is named. Its scale is that size times its {@link FeedbackGraph#depths depth}, so that a small
 * state that can grow back keeps its digits. A step's error counts against |x| + floor, where the
 * floor is a share of the scale. Nothing here depends on units.
 */
public final class StateSizes {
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

  /** Each |x| as a share of the largest, to a power of 16; 1 unless it is small. */
  private final double[] shares;

  private final @Nullable Supplier<FeedbackGraph> feedback;
  private @Nullable UnaryOperator<double[]> swings;
  private double[] depths;
  private boolean anyDeep;
  private double due = Double.POSITIVE_INFINITY;

  /** The feedback is asked for when a state first becomes small; without it none grows back. */
  public StateSizes(int dimension, @Nullable Supplier<FeedbackGraph> feedback) {
    this.feedback = feedback;
    named = new double[dimension];
    largest = new double[dimension];
    foreseen = new double[dimension];
    glimpsed = new double[dimension];
    floors = new double[dimension];
    highestFloors = new double[dimension];
    Arrays.fill(highestFloors, Double.POSITIVE_INFINITY);
    shares = new double[dimension];
    Arrays.fill(shares, 1);
    depths = shares.clone();
  }

  /** The same sizes, for a side run that must not change them. */
  StateSizes copy() {
    StateSizes copy = new StateSizes(named.length, feedback).name(named);
    copy.assume(largest);
    return copy.resolving(highestFloors);
  }

  /** For a short side run from x, in which each state keeps the floor that it has there. */
  StateSizes from(double[] x) {
    double[] scales = new double[x.length];
    Arrays.setAll(scales, i -> floors[i] > LEAST ? floors[i] / SMALL : Math.abs(x[i]));
    return new StateSizes(x.length, null).name(scales).resolving(highestFloors);
  }

  /** Fixes the sizes for which a positive number is given. */
  public StateSizes name(double[] scales) {
    for (int i = 0; i < Math.min(scales.length, named.length); i++) {
      named[i] = scales[i] > 0 ? scales[i] : named[i];
    }
    return this;
  }

  /**
   * For states that are means, gives how far each swings about a point. The digits of a mean far
   * below its swing decide nothing, even where it can grow back, and are only rounding.
   */
  public StateSizes swinging(UnaryOperator<double[]> amplitudes) {
    swings = amplitudes;
    return this;
  }

  /** Keeps the floors at or below a value, as a promise that is absolute below that value needs. */
  public void limitFloors(double highest) {
    Arrays.setAll(highestFloors, i -> Math.min(highestFloors[i], highest));
  }

  /** Keeps each floor at or below the width over which the rates change as that state leaves 0. */
  public StateSizes resolving(double[] widths) {
    for (int i = 0; i < Math.min(widths.length, named.length); i++) {
      highestFloors[i] = Math.min(highestFloors[i], widths[i]);
    }
    return this;
  }

  /** The size of a state; 0 if it has never left 0. */
  public double of(int i) {
    return named[i] > 0 ? named[i] : largest[i];
  }

  /** What the state's error counts against at the last point seen; 0 if it has never left 0. */
  public double scale(int i) {
    return depths[i] * expected(i);
  }

  /** The size of a state, or the one that it is about to reach. */
  public double expected(int i) {
    double ahead = glimpsed[i] > foreseen[i] ? glimpsed[i] : foreseen[i];
    return named[i] > 0 ? named[i] : ahead > largest[i] ? ahead : largest[i];
  }

  /** The depth of each state of a solution with these sizes, where it is at x. */
  public double[] depths(double[] x, double[] sizes) {
    double[] own = new double[x.length];
    Arrays.setAll(own, i -> x[i] != 0 && Math.abs(x[i]) < sizes[i] ? Math.abs(x[i]) / sizes[i] : 1);
    return depths(own);
  }

  private double[] depths(double[] own) {
    if (feedback != null && Doubles.min(own) < 1) {
      return feedback.get().depths(own);
    }
    return Arrays.stream(own).map(share -> 1).toArray();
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
      double share =
          size > 0 && size < SMALL * largest[i]
              ? Math.scalb(1.0, Math.getExponent(size / largest[i]) & ~3)
              : 1;
      changed |= share != shares[i];
      shares[i] = share;
    }
    if (changed) {
      depths = depths(shares);
      anyDeep = Doubles.min(depths) < 1;
    }
    double[] swing = anyDeep && swings != null ? swings.apply(x) : null;
    for (int i = 0; i < largest.length; i++) {
      double floor = SMALL * scale(i);
      floor = swing != null && swing[i] > floor ? Math.min(swing[i], SMALL * of(i)) : floor;
      floors[i] = LEAST + floor < highestFloors[i] ? LEAST + floor : highestFloors[i];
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
