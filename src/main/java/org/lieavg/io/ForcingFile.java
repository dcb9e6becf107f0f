package org.lieavg.io;

import java.nio.file.Path;
import org.lieavg.InputException;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.Internals;
import org.lieavg.internal.io.DataFile;
import org.lieavg.internal.io.WholeFile;

/**
 * Reads measured forcing from a CSV or text file as people save it: with commas, semicolons, tabs
 * or spaces; decimal points or commas; in UTF-8, UTF-16 or Windows-1252; with or without a title, a
 * header and a row of units. {@link Forcing} says what the times mean.
 *
 * <p>Every method throws {@link InputException}, naming the line, where the file is ambiguous or a
 * value is missing.
 */
public final class ForcingFile {
  private ForcingFile() {}

  /** The forcing in a file that has times and one column of values. */
  public static Forcing read(Path file) {
    return Internals.wrap(Forcing.class, DataFile.read(file).samples(null, null));
  }

  /** As {@link #read(Path)}. */
  public static Forcing read(String file) {
    return read(WholeFile.path(file));
  }

  /** The forcing in one column, given by its heading or by its number from 1, such as "3". */
  public static Forcing read(Path file, String column) {
    return Internals.wrap(Forcing.class, DataFile.read(file).samples(column, null));
  }

  /** As {@link #read(Path, String)}. */
  public static Forcing read(String file, String column) {
    return read(WholeFile.path(file), column);
  }
}
