package org.lieavg.io;

import java.nio.file.Path;
import java.util.List;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.files.xpp.OdeReader;
import org.lieavg.internal.files.xpp.OdeWriter;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.solving.flow.ForcedFlow;
import org.lieavg.model.Model;

/**
 * Reads and writes models as XPPAUT's {@code .ode} files. Names ignore case in a file, and the
 * model has them as the file first spells them. Operators bind as in XPPAUT, so 2^3^2 is 64.
 */
public final class OdeFile {
  private OdeFile() {}

  /**
   * The model in a file, named after it.
   *
   * @throws InputException with the line, for a mistake or for what is not an ordinary differential
   *     equation: noise, delays, Markov states, maps
   */
  public static Model read(Path file) {
    return Internals.wrap(Model.class, OdeReader.read(file).resolve());
  }

  /** As {@link #read(Path)}. */
  public static Model read(String file) {
    return read(WholeFile.path(file));
  }

  /** As {@link #read(Path)}, for the text of a file. */
  public static Model parse(String text) {
    return Internals.wrap(Model.class, OdeReader.parse(text).resolve());
  }

  /**
   * Writes a file that XPPAUT runs, whole or not at all. The period, the units and any names that
   * XPPAUT cannot take are kept in comments, which {@link #read} restores. Measured forcing becomes
   * a formula. The equations are in the model's own variables: a frame is not recorded.
   *
   * @throws InputException if the model is larger than XPPAUT can hold or has a record, or if
   *     writing fails
   */
  public static void write(Model model, Path file) {
    String text = OdeWriter.text(Internals.of(model).draft(), OdeFile::dosed, List.of());
    WholeFile.text(file, out -> out.write(text));
  }

  private static double[] dosed(Definition model) {
    double[] x = OdeWriter.initial(model);
    return model.jumps().isEmpty() ? x : ForcedFlow.of(model).dosedAt(model.start(), x);
  }

  /** As {@link #write(Model, Path)}. */
  public static void write(Model model, String file) {
    write(model, WholeFile.path(file));
  }
}
