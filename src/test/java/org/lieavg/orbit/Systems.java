package org.lieavg.orbit;

import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.io.OdeFile;

/** Averaged systems for the tests of this package. */
final class Systems {
  static final String REFERENCE = "src/test/resources/reference/";

  private Systems() {}

  static AveragedSystem reference(String name, int order) {
    return Averaging.of(OdeFile.read(REFERENCE + "models/" + name + ".ode")).order(order).build();
  }

  static AveragedSystem of(int order, String... lines) {
    return Averaging.of(OdeFile.parse(String.join("\n", lines))).order(order).build();
  }
}
