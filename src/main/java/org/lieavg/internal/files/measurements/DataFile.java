package org.lieavg.internal.files.measurements;

import java.nio.file.Path;
import java.util.List;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.model.samples.Samples;

/** Reads a file of measurements as a stream, and keeps only the times and one column of values. */
public final class DataFile {
  private static final int MAX_MEGABYTES = 1024;

  /** Comments may fill the top of a file; its separator is then sought this far down. */
  private static final int MAX_HEAD = 64 * RowStream.HEAD;

  private DataFile() {}

  public static Samples read(Path path, ReadingOptions options) {
    String name = TextFile.name(path);
    CellReader cells = new CellReader(options.timeFormat);
    return TextFile.read(
        path,
        MAX_MEGABYTES,
        in ->
            TextFile.isZip(in)
                ? new WorkbookFile(name, cells).samples(in, options)
                : table(name, new TextLines(name, TextFile.text(path, in)), cells, options)
                    .samples(options));
  }

  private static DataTable table(
      String name, TextLines lines, CellReader cells, ReadingOptions options) {
    int epw = options.headerRow > 0 ? -1 : EpwFile.endOfHeading(lines.ahead(EpwFile.MAX_HEADING));
    lines.skip(Math.max(epw + 1, options.headerRow - 1));
    List<String> head = lines.ahead(RowStream.HEAD);
    for (int count = RowStream.HEAD;
        head.size() == count && count < MAX_HEAD && TextRows.isMarked(head.get(count - 1)); ) {
      count *= 2;
      head = lines.ahead(count);
    }
    char separator =
        TextRows.separator(
            head.subList(Math.min(head.size(), options.headerRow > 0 ? 1 : 0), head.size()), cells);
    RowStream rows = new TextRows(lines, separator, cells);
    return epw >= 0
        ? EpwFile.table(name, rows)
        : new TableFinder(name, rows, separator).table(options.headerRow, Timestamp.SERIAL_ZERO);
  }
}
