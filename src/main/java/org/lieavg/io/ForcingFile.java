package org.lieavg.io;

import java.nio.file.Path;
import org.lieavg.InputException;
import org.lieavg.forcing.DataLayout;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.Internals;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.files.measurements.DataFile;

/**
 * Reads measured forcing from a CSV or text file, an .xlsx workbook or an EPW weather file, as
 * people and agencies save them: with any usual separator, decimal mark and encoding, below titles
 * and metadata, and above totals. {@link Forcing} says what the times mean, and shows what was
 * read.
 *
 * <p>Every method throws {@link InputException}, naming the line, where the file is ambiguous. A
 * {@link DataLayout} then settles it.
 */
public final class ForcingFile {
  private ForcingFile() {}

  /** The forcing in a file that has times and one column of values. */
  public static Forcing read(Path file) {
    return read(file, DataLayout.guessed());
  }

  /** As {@link #read(Path)}. */
  public static Forcing read(String file) {
    return read(WholeFile.path(file));
  }

  /** The forcing in one column, given by its heading or by its number from 1, such as "3". */
  public static Forcing read(Path file, String column) {
    return read(file, DataLayout.guessed().column(column));
  }

  /** As {@link #read(Path, String)}. */
  public static Forcing read(String file, String column) {
    return read(WholeFile.path(file), column);
  }

  /** The forcing in a file of which something has to be stated, such as its format of times. */
  public static Forcing read(Path file, DataLayout layout) {
    return Internals.wrap(Forcing.class, DataFile.read(file, Internals.of(layout)));
  }

  /** As {@link #read(Path, DataLayout)}. */
  public static Forcing read(String file, DataLayout layout) {
    return read(WholeFile.path(file), layout);
  }
}
