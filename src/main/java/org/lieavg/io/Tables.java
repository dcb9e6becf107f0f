package org.lieavg.io;

import java.nio.file.Path;
import org.lieavg.InputException;
import org.lieavg.internal.files.CsvTable;
import org.lieavg.internal.files.LatexTable;
import org.lieavg.internal.files.WholeFile;
import tech.tablesaw.api.Table;

/** Saves any Tablesaw table for a spreadsheet or a paper. */
public final class Tables {
  private Tables() {}

  /**
   * Writes a table as UTF-8, whole or not at all, in the format that the file's extension names.
   *
   * <p>{@code .csv} has every digit of every number, and an empty cell for a missing value. Text
   * that a spreadsheet would run as a formula gets an apostrophe in front.
   *
   * <p>{@code .tex} is a {@code tabular} for {@code \input}, which needs no package. Numbers have
   * six significant digits, and text is escaped to print as typed.
   */
  public static void save(Table table, Path file) {
    switch (WholeFile.extension(file)) {
      case "csv" -> WholeFile.text(file, out -> CsvTable.write(table, out));
      case "tex" -> WholeFile.text(file, out -> LatexTable.write(table, out));
      default ->
          throw new InputException(
              "Cannot save a table as " + file + ". End the name in .csv or .tex.");
    }
  }

  /** As {@link #save(Table, Path)}. */
  public static void save(Table table, String file) {
    save(table, WholeFile.path(file));
  }
}
