package org.lieavg.io;

import java.nio.file.Path;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.files.kpp.KppReader;
import org.lieavg.model.Model;

/**
 * Reads chemical mechanisms in the format of KPP, the Kinetic PreProcessor. The states are the
 * variable species, in the unit of the file's initial values, and time is in seconds. The fixed
 * species and TEMP are parameters, and SUN is a forcing. No code in the file is run.
 */
public final class KppFile {
  private KppFile() {}

  /**
   * The mechanism in a {@code .def} or {@code .kpp} file and those that it includes.
   *
   * @throws InputException with the file and line, for a mistake or for a name that a rate needs
   *     and the files do not define; {@link #builder} lets you supply it
   */
  public static Model read(Path file) {
    return builder(file).build();
  }

  /** As {@link #read(Path)}. */
  public static Model read(String file) {
    return read(WholeFile.path(file));
  }

  /** The mechanism before it is checked, so that its names can be supplied or replaced. */
  public static Model.Builder builder(Path file) {
    return Internals.wrap(Model.Builder.class, KppReader.read(file));
  }

  /** As {@link #builder(Path)}. */
  public static Model.Builder builder(String file) {
    return builder(WholeFile.path(file));
  }
}
