package org.lieavg.benchmark;

import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs the named cases, or all of them, and prints the tables. Progress goes to stderr. */
public final class Main {
  private static final int JVMS = Integer.getInteger("jvms", 3);

  private Main() {}

  /** A case finds its settings and checks its results. Its races are then timed together. */
  private static Map<String, Supplier<List<Race>>> cases() {
    Map<String, Supplier<List<Race>>> cases = new LinkedHashMap<>();
    for (Problem problem : Problem.values()) {
      cases.put(problem.label(), () -> List.of(new PlanarCase(problem).race()));
    }
    cases.put("stratosphere", () -> List.of(FieldCase.stratosphere()));
    cases.put("soil", () -> List.of(FieldCase.longRun("soil", 3e-6, 5)));
    cases.put("lake", () -> List.of(FieldCase.longRun("lake", 0.1, 5)));
    cases.put("supercap", () -> List.of(FieldCase.longRun("supercap", 1e-2, 100)));
    cases.put("boost", () -> List.of(FieldCase.boost()));
    cases.put("buck", () -> List.of(FieldCase.buck()));
    cases.put("others", FieldCase::others);
    cases.put("mechanism70", () -> MechanismCase.races(70));
    cases.put("mechanism600", () -> MechanismCase.races(600));
    cases.put("orbit", OrbitCase::races);
    cases.put("sympy", DerivingCase::sympy);
    cases.put("derive", DerivingCase::highOrders);
    cases.put("ring", RingCase::races);
    cases.put("sweep", SweepCase::races);
    cases.put("fit", FitCase::races);
    return cases;
  }

  public static void main(String[] args) {
    Map<String, Supplier<List<Race>>> cases = cases();
    List<String> chosen = List.copyOf(args.length == 0 ? cases.keySet() : List.of(args));
    if (!cases.keySet().containsAll(chosen)) {
      System.err.println("The cases are: " + String.join(" ", cases.keySet()));
      System.exit(2);
    }
    double load = load();
    Tables tables = new Tables();
    boolean failed = false;
    for (String name : chosen) {
      try {
        progress(name + ": finding settings");
        List<Race> races = cases.get(name).get();
        progress(name + ": timing");
        List<Job> jobs =
            races.stream()
                .flatMap(race -> race.entrants().stream())
                .map(Entrant::job)
                .distinct()
                .toList();
        tables.add(races, jobs, Stream.generate(() -> Turns.inNewJvm(jobs)).limit(JVMS).toList());
      } catch (RuntimeException e) {
        e.printStackTrace(System.err);
        tables.addFailure(name, e);
        failed = true;
      }
    }
    System.out.printf(
        Locale.ROOT,
        "Java %s, %d cores, %d s, load average %.1f before and %.1f after.%n%s",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        seconds(),
        load,
        load(),
        tables);
    System.exit(failed ? 1 : 0);
  }

  private static void progress(String text) {
    System.err.printf("[%d s] %s%n", seconds(), text);
  }

  private static long seconds() {
    return ManagementFactory.getRuntimeMXBean().getUptime() / 1000;
  }

  private static double load() {
    return ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
  }

  /** A result that is wrong is not timed: its case fails. */
  static void require(boolean condition, String failure) {
    if (!condition) {
      throw new IllegalStateException(failure);
    }
  }
}
