package org.lieavg.internal.cli;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.averaging.RowConsumer;

/** Writes rows as they come. The header waits for the first, so that bad input prints nothing. */
final class CsvRows implements RowConsumer {
  private static final int ROWS_BETWEEN_CHECKS = 1024;

  private final List<String> columns;
  private final Writer out;
  private final StringBuilder line = new StringBuilder();
  private long rows;

  CsvRows(List<String> columns, Writer out) {
    this.columns = columns;
    this.out = out;
  }

  @Override
  public void accept(double t, double[] values) {
    line.setLength(0);
    if (rows++ == 0) {
      line.append('t');
      // A name is letters, digits and _, and needs no quotes.
      columns.forEach(name -> line.append(',').append(name));
      line.append('\n');
    }
    line.append(number(t));
    for (int i = 0; i < columns.size(); i++) {
      line.append(',').append(number(values[i]));
    }
    try {
      out.append(line.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // A PrintWriter hides its errors, and a run piped into "head" would go on to its end.
    if (rows % ROWS_BETWEEN_CHECKS == 0
        && out instanceof PrintWriter printer
        && printer.checkError()) {
      throw new ComputationException(
          "Stopped at t = " + t + ": the disk is full, or the output's reader has stopped.");
    }
  }

  /** The shortest digits that read back exactly, which Java 17's own method does not promise. */
  private static String number(double value) {
    return NumberOutput.toString(value, true);
  }
}
