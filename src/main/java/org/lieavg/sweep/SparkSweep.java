package org.lieavg.sweep;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.lieavg.ComputationException;
import org.lieavg.InputException;

/**
 * Runs a sweep on Apache Spark. Spark is not in the jar: start the program with {@code
 * spark-submit}.
 */
public final class SparkSweep {
  /** Members differ in cost, so each core takes several parts. */
  private static final int PARTS_PER_CORE = 4;

  /** For a cluster whose executors have not all started yet. */
  private static final int FEWEST_PARTS = 64;

  private SparkSweep() {}

  /**
   * The result of {@link Sweep#solve}, from the cluster's executors. Each derives the system once,
   * and the members of one that is lost are solved again elsewhere.
   *
   * @throws InputException before the job starts, if a measure cannot be sent
   * @throws ComputationException if Spark gives the job up
   */
  public static SweepResult solve(Sweep sweep, JavaSparkContext spark) {
    SentSweep sent = sweep.sent(!spark.isLocal());
    int parts =
        Math.min(sent.size(), Math.max(FEWEST_PARTS, PARTS_PER_CORE * spark.defaultParallelism()));
    JavaFutureAction<List<byte[]>> job =
        spark
            .parallelize(IntStream.range(0, parts).boxed().toList(), parts)
            .map(part -> sent.solve(part, parts))
            .collectAsync();
    try {
      return sweep.collect(job.get().stream().flatMap(SentSweep::results).toList());
    } catch (InterruptedException e) {
      job.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted.");
    } catch (ExecutionException e) {
      throw new ComputationException(
          "Spark gave up the sweep: %s\nThe executors need this version of lieavg.jar, and the classes that hold the measures."
              .formatted(String.valueOf(Throwables.getRootCause(e)).lines().findFirst().orElse("")),
          e);
    }
  }
}
