package org.lieavg.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.lieavg.internal.Names;
import org.lieavg.internal.fit.LeastSquares.Trial;
import org.lieavg.internal.fit.Observations.Reading;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.numerics.linear.Vectors;

/** The end of a search, and what the covariance s²(JᵀJ)⁻¹ says of it. Immutable. */
public final class Estimate {
  /** Unknowns that widen each other's errors by this factor correlate by more than 0.995. */
  private static final double ENTANGLED = 10;

  /** A curve has so many times in each period, within these limits. */
  private static final int PER_PERIOD = 48;

  private static final int FEWEST_TIMES = 600;
  private static final int MOST_TIMES = 50_000;

  /** Each by quantity and time. The band holds the curve with 95% confidence. */
  public record Curves(double[] times, double[][] values, double[][] low, double[][] high) {}

  public final Unknowns unknowns;
  public final Observations data;
  public final Definition model;
  public final boolean converged;
  public final List<String> warnings;
  private final Response response;
  private final Trial trial;
  private final Covariance covariance;

  /**
   * @param stop why the search has not converged; empty if it has
   */
  Estimate(Response response, Observations data, Trial trial, String stop) {
    this.response = response;
    this.data = data;
    this.trial = trial;
    unknowns = response.unknowns();
    model = unknowns.givenAt(trial.point());
    covariance = new Covariance(trial.columns());
    converged = stop.isEmpty();
    List<String> all = new ArrayList<>(converged ? List.of() : List.of(stop));
    all.addAll(data.warnings());
    IntPredicate moves = j -> Vectors.largest(trial.columns()[j]) > 0;
    warn(
        all,
        trial.held()::get,
        "The fit ends on a bound of %s, which therefore has no standard error. The other errors take it as fixed.");
    warn(
        all,
        j -> !moves.test(j) && !trial.held().get(j),
        "The fitted values do not depend on %s here, so the data say nothing of it. Hold it fixed, or start it elsewhere.");
    warn(
        all,
        j -> moves.test(j) && !covariance.determines(j),
        "The data cannot tell %s apart: other values fit just as well. Hold one of them fixed, or measure something else.");
    warn(
        all,
        j ->
            covariance.determines(j)
                && covariance.inflation(j) > ENTANGLED
                && standardError(j) > Math.abs(value(j)) / 2,
        "The data can hardly tell %s apart from the other parameters. See correlations(), and hold one of them fixed.");
    if (degreesOfFreedom() == 0) {
      all.add("No reading is left over to show the noise, so there are no standard errors.");
    }
    all.addAll(response.warnings(trial.point(), data.times(), trial.rows()));
    warnings = List.copyOf(all);
  }

  private void warn(List<String> all, IntPredicate concerns, String text) {
    List<String> names =
        IntStream.range(0, unknowns.size())
            .filter(concerns)
            .mapToObj(unknowns.names()::get)
            .toList();
    if (!names.isEmpty()) {
      all.add(text.formatted(Names.list(names)));
    }
  }

  public double value(int j) {
    return trial.point()[j];
  }

  public double sumOfSquares() {
    return trial.cost() * trial.cost();
  }

  public int degreesOfFreedom() {
    return data.readings().size() - covariance.rank();
  }

  private double variance() {
    return degreesOfFreedom() == 0 ? Double.NaN : sumOfSquares() / degreesOfFreedom();
  }

  public double standardError(int j) {
    if (covariance.determines(j)) {
      return Math.sqrt(variance() * covariance.entry(j, j));
    }
    return trial.held().get(j) ? Double.NaN : Double.POSITIVE_INFINITY;
  }

  public double correlation(int i, int j) {
    return covariance.determines(i) && covariance.determines(j)
        ? covariance.entry(i, j) / Math.sqrt(covariance.entry(i, i) * covariance.entry(j, j))
        : Double.NaN;
  }

  public double fitted(Reading reading) {
    return trial.rows().values()[reading.quantity()][data.row(reading)];
  }

  /** From the start of the run to the last reading; for a regime, over at least a period. */
  public Curves curves() {
    double from = response.periodic() ? Math.min(data.times()[0], firstPeriod()) : model.start();
    double last = data.times()[data.times().length - 1];
    double to = response.periodic() ? Math.max(last, from + model.period()) : last;
    double wanted = PER_PERIOD * (to - from) / model.fastPeriodOrNaN();
    int count = wanted > FEWEST_TIMES ? (int) Math.min(MOST_TIMES, wanted) : FEWEST_TIMES;
    double[] times =
        IntStream.rangeClosed(0, count)
            .mapToDouble(k -> Math.min(to, from + (to - from) * k / count))
            .toArray();
    Response.Rows rows = response.at(trial.point(), times);
    double quantile =
        new TDistribution(Math.max(1, degreesOfFreedom())).inverseCumulativeProbability(0.975);
    double[][] low = new double[data.quantities().size()][times.length];
    double[][] high = new double[low.length][times.length];
    double[] gradient = new double[unknowns.size()];
    for (int q = 0; q < low.length; q++) {
      int quantity = q;
      boolean logarithmic =
          data.readings().stream().anyMatch(r -> r.quantity() == quantity && r.logarithmic());
      for (int k = 0; k < times.length; k++) {
        int row = k;
        Arrays.setAll(gradient, j -> rows.slopes()[quantity][j][row]);
        double width = quantile * Math.sqrt(variance() * covariance.between(gradient, gradient));
        double value = rows.values()[q][k];
        low[q][k] = logarithmic ? value * Math.exp(-width / value) : value - width;
        high[q][k] = logarithmic ? value * Math.exp(width / value) : value + width;
      }
    }
    return new Curves(times, rows.values(), low, high);
  }

  /** The start of the period in which the first reading lies. */
  private double firstPeriod() {
    double periods = Math.floor((data.times()[0] - model.start()) / model.period());
    return model.start() + periods * model.period();
  }
}
