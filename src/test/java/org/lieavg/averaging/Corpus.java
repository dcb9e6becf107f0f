package org.lieavg.averaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lieavg.model.Model;

/** One of the varied models in corpus.txt. */
record Corpus(String name, double until, Model model) {
  static List<Corpus> all() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/corpus.txt")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" \\| "))
        .map(f -> new Corpus(f[0], Double.parseDouble(f[1]), Fixtures.model("s = 1;" + f[2])))
        .toList();
  }

  /** A spacing whose phases do not repeat, so that the outputs find the largest error. */
  double every() {
    return Math.min(until / 400, model.period() / 2) * 0.9871237;
  }

  Trajectory truth(double strength) {
    return Direct.of(model.with("s", strength))
        .until(until)
        .every(every())
        .tolerance(1e-14)
        .solve();
  }

  @Override
  public String toString() {
    return name;
  }
}
