package org.lieavg.benchmark;

import com.google.common.math.Quantiles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lieavg.benchmark.Race.Rival;
import org.lieavg.benchmark.Turns.Times;

/** The benchmark's results, as the Markdown tables of docs/performance.md. */
final class Tables {
  private final List<String> headlines = new ArrayList<>();
  private final List<String> ratios = new ArrayList<>();
  private final List<String> runs = new ArrayList<>();

  /** For each job, its time in each JVM. */
  private final Map<Job, double[]> seconds = new IdentityHashMap<>();

  /** Takes the races of one case, with the times of all their jobs in each JVM. */
  void add(List<Race> races, List<Job> jobs, List<Times> jvms) {
    for (Job job : jobs) {
      seconds.put(job, jvms.stream().mapToDouble(jvm -> jvm.warm()[jobs.indexOf(job)]).toArray());
    }
    String cold = time(median(jvms.stream().mapToDouble(Times::cold).toArray()));
    for (Race race : races) {
      add(race, race == races.get(0) ? cold : "");
    }
  }

  private void add(Race race, String cold) {
    race.rivals.stream()
        .filter(Rival::peer)
        .map(Rival::entrant)
        .min(Comparator.comparingDouble(peer -> median(times(peer))))
        .ifPresent(
            peer ->
                headlines.add(
                    row(
                        race.name,
                        time(median(times(race.ours))),
                        peer.label(),
                        withRange(ratios(peer, race.ours)),
                        race.setUp == null ? "counted" : time(median(times(race.setUp))),
                        cold)));
    for (Rival rival : race.rivals) {
      double[] ratio = ratios(rival.entrant(), race.ours);
      String verdict =
          Double.isNaN(rival.goal())
              ? ""
              : rounded(rival.goal()) + (median(ratio) >= rival.goal() ? "x, met" : "x, MISSED");
      ratios.add(row(race.name, rival.entrant().label(), withRange(ratio), verdict));
    }
    for (Entrant entrant : race.entrants()) {
      boolean onlyHere = entrant == race.ours && race.rivals.stream().noneMatch(Rival::peer);
      runs.add(
          row(
              race.name,
              entrant.label(),
              entrant.settings(),
              Double.isNaN(entrant.error()) ? "" : small(entrant.error()),
              time(median(times(entrant)))
                  + (onlyHere && !cold.isEmpty() ? "; " + cold + " in a new JVM" : "")));
    }
  }

  void addFailure(String name, RuntimeException cause) {
    headlines.add(row(name, "FAILED: " + cause, "", "", "", ""));
  }

  private double[] times(Entrant entrant) {
    return Objects.requireNonNull(seconds.get(entrant.job()));
  }

  private double[] ratios(Entrant rival, Entrant ours) {
    double[] above = times(rival);
    double[] below = times(ours);
    return IntStream.range(0, above.length).mapToDouble(jvm -> above[jvm] / below[jvm]).toArray();
  }

  private static double median(double[] values) {
    return Quantiles.median().compute(values);
  }

  private static String withRange(double[] ratios) {
    var range = Arrays.stream(ratios).summaryStatistics();
    return "%sx (%s–%s)"
        .formatted(rounded(median(ratios)), rounded(range.getMin()), rounded(range.getMax()));
  }

  static String small(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  static String rounded(double value) {
    return new BigDecimal(value).round(new MathContext(2)).stripTrailingZeros().toPlainString();
  }

  private static String time(double seconds) {
    return seconds >= 1 ? rounded(seconds) + " s" : rounded(1e3 * seconds) + " ms";
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String table(String title, List<String> rows, String... header) {
    String rule = "|---".repeat(header.length) + "|\n";
    return rows.isEmpty()
        ? ""
        : "\n### " + title + "\n\n" + row(header) + rule + String.join("", rows);
  }

  @Override
  public String toString() {
    return table(
            "Against the fastest peer",
            headlines,
            "case",
            "lieavg",
            "fastest peer",
            "ratio",
            "deriving and compiling",
            "first answer in a new JVM")
        + table("Every ratio", ratios, "case", "against", "ratio", "goal")
        + table("Settings and times", runs, "case", "solver", "settings", "error", "time");
  }
}
