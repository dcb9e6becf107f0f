package org.lieavg.benchmark;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times one of the {@link Jobs} with JMH, in a JVM of its own. Times are medians, in seconds. */
@State(Scope.Benchmark)
public class Timed {
  private static final long WINDOW_NANOS = 300_000_000;
  private static final int MOST_WINDOWS = 12;

  @Param("")
  public String name = "";

  private Supplier<?> job = () -> "";

  @Setup
  public void prepare(BenchmarkParams params) {
    job = Jobs.named(name);
    if (params.getMode() == Mode.AverageTime) {
      settle();
    }
  }

  /** Runs the job until the JIT falls quiet, which takes from a moment to several seconds. */
  private void settle() {
    for (int window = 0, quiet = 0; window < MOST_WINDOWS && quiet < 2; window++) {
      long before = backgroundNanos();
      long start = ownNanos();
      do {
        job.get();
      } while (ownNanos() - start < WINDOW_NANOS);
      quiet = backgroundNanos() - before < (ownNanos() - start) / 8 ? quiet + 1 : 0;
    }
  }

  private static long backgroundNanos() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        - ownNanos();
  }

  private static long ownNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  @Benchmark
  public Object run() {
    return job.get();
  }

  /** After the JIT has done its work. */
  static double warm(String job) {
    TimeValue iteration = TimeValue.milliseconds(300);
    return seconds(
        job,
        new OptionsBuilder()
            .mode(Mode.AverageTime)
            .forks(1)
            .warmupIterations(2)
            .warmupTime(iteration)
            .measurementIterations(3)
            .measurementTime(iteration));
  }

  /** For jobs that take a good part of a second or more. */
  static double slow(String job) {
    return seconds(
        job,
        new OptionsBuilder()
            .mode(Mode.SingleShotTime)
            .forks(1)
            .warmupIterations(1)
            .measurementIterations(3));
  }

  /** The first call in a new JVM. */
  static double cold(String job) {
    return seconds(
        job,
        new OptionsBuilder()
            .mode(Mode.SingleShotTime)
            .forks(3)
            .warmupIterations(0)
            .measurementIterations(1));
  }

  private static double seconds(String job, ChainedOptionsBuilder options) {
    System.err.println("  timing " + job);
    options.include(Timed.class.getName()).param("name", job).timeUnit(TimeUnit.SECONDS);
    options.shouldFailOnError(true).verbosity(VerboseMode.SILENT);
    try {
      return new Runner(options.build())
          .runSingle()
          .getPrimaryResult()
          .getStatistics()
          .getPercentile(50);
    } catch (RunnerException e) {
      throw new IllegalStateException("Cannot time " + job, e);
    }
  }
}
