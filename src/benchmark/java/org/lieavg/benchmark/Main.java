package org.lieavg.benchmark;

import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Runs the named cases, or all of them, and prints the tables. Progress goes to stderr. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Map<String, Consumer<Tables>> cases = new LinkedHashMap<>();
    for (Problem problem : Problem.values()) {
      cases.put(problem.label(), tables -> new Race(problem, tables).run());
    }
    cases.put("sympy", Scaling::sympy);
    cases.put("derive", Scaling::derivations);
    cases.put("ring", Scaling::ring);
    cases.put("sweep", Scaling::sweep);
    List<String> chosen = List.copyOf(args.length == 0 ? cases.keySet() : List.of(args));
    if (!cases.keySet().containsAll(chosen)) {
      System.err.println("The cases are: " + String.join(" ", cases.keySet()));
      System.exit(2);
    }
    double load = load();
    Tables tables = new Tables();
    try {
      for (String name : chosen) {
        System.err.printf(
            "%s (%d s gone)%n", name, ManagementFactory.getRuntimeMXBean().getUptime() / 1000);
        cases.get(name).accept(tables);
      }
    } finally {
      System.out.printf(
          Locale.ROOT,
          "Java %s, %d cores, load average %.1f before and %.1f after%n%s",
          Runtime.version(),
          Runtime.getRuntime().availableProcessors(),
          load,
          load(),
          tables);
    }
  }

  private static double load() {
    return ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
  }

  /** A result that is wrong is not timed: the benchmark stops. */
  static void require(boolean condition, String failure) {
    if (!condition) {
      throw new IllegalStateException(failure);
    }
  }
}
