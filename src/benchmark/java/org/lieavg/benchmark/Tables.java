package org.lieavg.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The benchmark's results, as Markdown tables. */
final class Tables {
  private final List<String> ratios = new ArrayList<>();
  private final List<String> runs = new ArrayList<>();
  private final List<String> setUps = new ArrayList<>();

  /**
   * A peer's time over ours, without the estimate and with it; NaN where there is no such figure.
   */
  void ratio(String name, String peer, double plain, double estimated, double goal) {
    String verdict = Double.isNaN(goal) ? "" : times(goal) + (plain >= goal ? ", met" : ", MISSED");
    ratio(name, peer, plain, estimated, verdict);
  }

  void ratio(String name, String peer, double plain, double estimated, String goal) {
    ratios.add(row(name, peer, times(plain), times(estimated), goal));
  }

  void run(String name, String contender, String settings, double error, double seconds) {
    runs.add(
        row(name, contender, settings, Double.isNaN(error) ? "" : small(error), time(seconds)));
  }

  void setUp(String name, double cold, double withRun, double warm, String breakEven) {
    setUps.add(row(name, time(cold), time(withRun), time(warm), breakEven));
  }

  static String small(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  static String rounded(double value) {
    return new BigDecimal(value)
        .round(new MathContext(value < 10 ? 2 : 3))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static String times(double ratio) {
    return Double.isNaN(ratio) ? "" : rounded(ratio) + "x";
  }

  private static String time(double seconds) {
    if (Double.isNaN(seconds)) {
      return "";
    }
    return seconds >= 1 ? rounded(seconds) + " s" : rounded(1e3 * seconds) + " ms";
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String table(List<String> rows, String... header) {
    return rows.isEmpty()
        ? ""
        : "\n" + row(header) + "|---".repeat(header.length) + "|\n" + String.join("", rows);
  }

  @Override
  public String toString() {
    return table(ratios, "case", "against", "ratio", "with estimate", "goal")
        + table(runs, "case", "solver", "settings", "sup error", "time")
        + table(
            setUps,
            "deriving and compiling",
            "new JVM",
            "with the first run",
            "warm",
            "pays off from t (new JVM; warm)");
  }
}
