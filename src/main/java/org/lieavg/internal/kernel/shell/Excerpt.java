package org.lieavg.internal.kernel.shell;

import java.util.List;

/**
 * A stretch of a cell.
 *
 * @param label what messages call the cell, such as "In [3]"
 * @param cell the cell's whole text
 */
public record Excerpt(String label, String cell, int start, int end) {
  public static Excerpt whole(String label, String cell) {
    return new Excerpt(label, cell, 0, cell.length());
  }

  public String text() {
    return cell.substring(start, end);
  }

  /** The first characters. */
  public Excerpt take(int length) {
    return new Excerpt(label, cell, start, Math.min(end, start + length));
  }

  /** All but the first characters. */
  public Excerpt drop(int length) {
    return new Excerpt(label, cell, Math.min(end, start + length), end);
  }

  public Excerpt firstLine() {
    int newline = text().indexOf('\n');
    return newline < 0 ? this : take(newline);
  }

  /** From the first character that is neither space nor comment. */
  public Excerpt stripped() {
    int at = start;
    while (at < end) {
      if (Character.isWhitespace(cell.charAt(at))) {
        at++;
      } else if (cell.startsWith("//", at)) {
        at = drop(at - start).firstLine().end;
      } else if (cell.startsWith("/*", at) && cell.indexOf("*/", at + 2) >= 0) {
        at = cell.indexOf("*/", at + 2) + 2;
      } else {
        break;
      }
    }
    return drop(at - start);
  }

  /** From the start of a line of this excerpt, counted from 1. */
  Excerpt fromLine(int line) {
    Excerpt rest = this;
    for (int i = 1; i < line; i++) {
      rest = rest.drop(rest.firstLine().text().length() + 1);
    }
    return rest;
  }

  /** The cell's line on which this starts, counted from 1. */
  public int line() {
    return 1 + (int) cell.chars().limit(start).filter(c -> c == '\n').count();
  }

  /** Two lines for a message: where this starts, and the code there. */
  List<String> quote() {
    String code = new Excerpt(label, cell, lineStart(), cell.length()).firstLine().text();
    return List.of(label + ", line " + line() + ":", "    " + code.stripTrailing());
  }

  /** A line to go under the quote, which points at this. */
  String carets() {
    String margin = cell.substring(lineStart(), start).replaceAll("[^\t]", " ");
    return "    " + margin + "^".repeat(Math.max(1, firstLine().text().length()));
  }

  private int lineStart() {
    return cell.lastIndexOf('\n', start - 1) + 1;
  }
}
