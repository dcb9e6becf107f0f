package org.lieavg.benchmark;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.lieavg.fit.Fit;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/** Three parameters from a few dozen readings, against SciPy's least_squares over solve_ivp. */
final class FitCase {
  private static final String FOLDER = "src/test/resources/fitting/";

  /** On the distance of each value from the optimum, in standard errors. */
  private static final double BOUND = 1e-2;

  private FitCase() {}

  static List<Race> races() {
    return List.of(
        race("sirs", List.of("b0", "amp", "peak"), 80, 0.05, 0.2),
        race("oral", List.of("ka", "vol", "vmax"), 0.5, 50, 1));
  }

  private static Race race(String name, List<String> names, double... first) {
    Fit optimum = builder(name, names, first).tolerance(1e-13).solve();
    Fit ours = builder(name, names, first).solve();
    double error = error(optimum, names, j -> ours.value(names.get(j)));
    Main.require(error <= BOUND, "The fit has the error " + error);
    Job job = () -> Job.afresh(() -> builder(name, names, first), Fit.Builder::solve);
    record Setting(double seconds, Entrant entrant) {}
    List<Setting> settings = new ArrayList<>();
    for (String method : List.of("RK45", "DOP853", "LSODA")) {
      for (int digits = 4; digits <= 12; digits++) {
        String tolerance = "1e-" + digits;
        double[] found = bySciPy(name, method, tolerance);
        double theirs = error(optimum, names, j -> found[j + 1]);
        if (theirs <= BOUND) {
          Job peer = () -> () -> new Job.Timed(bySciPy(name, method, tolerance)[0], "");
          settings.add(
              new Setting(found[0], new Entrant("SciPy", method + ", " + tolerance, theirs, peer)));
          break;
        }
      }
    }
    Main.require(!settings.isEmpty(), "SciPy does not reach the optimum");
    settings.sort(Comparator.comparingDouble(Setting::seconds));
    return new Race("fit " + name, new Entrant("Fit", "", error, job))
        .peer(settings.get(0).entrant(), 50);
  }

  private static double error(Fit optimum, List<String> names, IntToDoubleFunction value) {
    return IntStream.range(0, names.size())
        .mapToDouble(
            j ->
                Math.abs(value.applyAsDouble(j) - optimum.value(names.get(j)))
                    / optimum.standardError(names.get(j)))
        .max()
        .orElseThrow();
  }

  private static Fit.Builder builder(String name, List<String> names, double[] first) {
    Model model = OdeFile.read(FOLDER + name + ".ode");
    for (int j = 0; j < first.length; j++) {
      model = model.with(names.get(j), first[j]);
    }
    return Fit.of(model)
        .data(Table.read().csv(FOLDER + name + ".csv"))
        .parameters(names.toArray(String[]::new));
  }

  /** The seconds taken, and then the fitted values. */
  private static double[] bySciPy(String name, String method, String tolerance) {
    return Programs.numbers(
        Programs.PYTHON, "src/benchmark/python/fit.py", name, method, tolerance);
  }
}
