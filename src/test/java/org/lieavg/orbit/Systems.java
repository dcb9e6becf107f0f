package org.lieavg.orbit;

import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;

/** Models and averaged systems for the tests of this package. */
final class Systems {
  static final String REFERENCE = "src/test/resources/reference/";

  private Systems() {}

  static AveragedSystem reference(String name, int order) {
    return Averaging.of(OdeFile.read(REFERENCE + "models/" + name + ".ode")).order(order).build();
  }

  static AveragedSystem of(int order, String... lines) {
    return Averaging.of(model(lines)).order(order).build();
  }

  static Model model(String... lines) {
    return OdeFile.parse(String.join("\n", lines));
  }

  static Model field(String name) {
    return OdeFile.read("src/test/resources/field/models/" + name + ".ode");
  }
}
