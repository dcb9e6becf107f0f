package org.lieavg.benchmark;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Times jobs in a JVM of their own, in which they take turns. So whatever slows the machine for a
 * while slows all of them, and a ratio within one JVM is steadier than either of its times.
 */
public final class Turns {
  /** In seconds: the first job's preparation and first run, and the median run of each job. */
  record Times(double cold, double[] warm) {}

  /**
   * A young generation that grows hands out memory that was never touched, and the page faults of
   * that can add half to a run's time for seconds on end. One of fixed size is soon all touched.
   */
  private static final String FIXED_YOUNG_GENERATION = "-Xmn64m";

  /** The seconds of a job's turn. */
  private static final double TURN = 0.04;

  private static final int ROUNDS = 5;

  /** A job takes part in fewer rounds if it would take more seconds than this in all. */
  private static final double MOST_PER_JOB = 0.7;

  /** A rival whose first run takes this many seconds is not run again. */
  private static final double LONG_RUN = 1.5;

  /** Warming up ends when the JIT has worked for less than this share of a window. */
  private static final double QUIET = 0.1;

  private static final double WINDOW = 0.5;
  private static final double HEAD_START = 1.9;

  /** Jobs that compile code in every run keep the JIT at work, so warming up has a limit. */
  private static final double LONGEST_WARM_UP = 1;

  private static final double LONGEST_WARM_UP_PER_JOB = 0.15;

  /** Keeps the JIT from dropping a run whose result is not used. */
  @SuppressWarnings("UnusedVariable")
  private static volatile @Nullable Object result;

  private Turns() {}

  static Times inNewJvm(List<Job> jobs) {
    try {
      Path file = Files.createTempFile("jobs", ".ser");
      try {
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
          out.writeObject(jobs.toArray(Job[]::new));
        }
        double[] numbers =
            Programs.numbers(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                FIXED_YOUNG_GENERATION,
                "-cp",
                System.getProperty("java.class.path"),
                Turns.class.getName(),
                file.toString());
        return new Times(numbers[0], Arrays.copyOfRange(numbers, 1, numbers.length));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void main(String[] args) throws IOException, ClassNotFoundException {
    Job[] jobs;
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(Path.of(args[0])))) {
      jobs = (Job[]) in.readObject();
    }
    List<Supplier<?>> runs = new ArrayList<>();
    double[] latest = new double[jobs.length];
    double begun = now();
    for (int k = 0; k < jobs.length; k++) {
      runs.add(jobs[k].prepare());
      latest[k] = Job.time(runs.get(k)).seconds();
      if (k == 0) {
        System.out.println(now() - begun);
        // Ours has the most code to compile, and a long rival's only run shares much of it.
        warmUp(runs, latest, HEAD_START);
      }
    }
    double pass = Arrays.stream(latest).filter(seconds -> seconds < LONG_RUN).sum();
    warmUp(runs, latest, LONGEST_WARM_UP + LONGEST_WARM_UP_PER_JOB * runs.size() + pass);
    List<List<Double>> turns = runs.stream().<List<Double>>map(run -> new ArrayList<>()).toList();
    for (int round = 0; round < ROUNDS; round++) {
      for (int k = 0; k < jobs.length; k++) {
        if (round * latest[k] < MOST_PER_JOB) {
          // Only the first job's first run bore the loading of classes.
          latest[k] = k > 0 && latest[k] > LONG_RUN ? latest[k] : turn(runs.get(k));
          turns.get(k).add(latest[k]);
        }
      }
    }
    turns.forEach(times -> System.out.println(Quantiles.median().compute(times)));
  }

  /** A long run has had the JIT's attention by its end, and is not repeated here. */
  private static void warmUp(List<Supplier<?>> runs, double[] latest, double seconds) {
    double deadline = now() + seconds;
    double busy = 1;
    while (latest[0] < LONG_RUN && busy > QUIET && now() < deadline) {
      double start = now();
      double compiled = compiling();
      do {
        for (int k = 0; k < runs.size(); k++) {
          if (latest[k] < LONG_RUN) {
            latest[k] = turn(runs.get(k));
          }
        }
      } while (now() < start + WINDOW);
      // Against the window alone: long turns of jobs that are warm must not dilute it.
      busy = (compiling() - compiled) / WINDOW;
    }
  }

  /** The mean time of a run, over as many as fill a turn. */
  private static double turn(Supplier<?> run) {
    double end = now() + TURN;
    double seconds = 0;
    int count = 0;
    do {
      Job.Timed timed = Job.time(run);
      result = timed.value();
      seconds += timed.seconds();
      count++;
    } while (now() < end);
    return seconds / count;
  }

  private static double compiling() {
    return ManagementFactory.getCompilationMXBean().getTotalCompilationTime() / 1e3;
  }

  private static double now() {
    return System.nanoTime() / 1e9;
  }
}
