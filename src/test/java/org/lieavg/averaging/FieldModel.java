package org.lieavg.averaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** A realistic model with the evenly spaced rows of its true solution. */
record FieldModel(Model model, List<double[]> rows) {
  static final Path FOLDER = Path.of("src/test/resources/field/models");

  static FieldModel read(String name) throws IOException {
    return new FieldModel(
        OdeFile.read(FOLDER.resolve(name + ".ode")),
        Files.readAllLines(FOLDER.resolve(name + ".csv")).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList());
  }

  double until() {
    return rows.get(rows.size() - 1)[0];
  }

  double every() {
    return until() / (rows.size() - 1);
  }

  /** Fails unless each state is within the bound times its largest size. */
  void assertShare(Trajectory run, double bound) {
    for (int i = 0; i < model.states().size(); i++) {
      int column = i + 1;
      String state = model.states().get(i);
      double[] truth = rows.stream().mapToDouble(row -> row[column]).toArray();
      Fixtures.assertShare(truth, run.values(state), bound, state + " in " + run);
    }
  }
}
