package org.lieavg.internal.files.measurements;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.files.TextFile;

/** The lines of a file as a stream, with a look ahead. */
final class TextLines {
  static final int MAX_LENGTH = 10_000;

  private final String name;
  private final BufferedReader reader;
  private final Deque<String> waiting = new ArrayDeque<>();
  private int number;

  /** The characters that have come in since the last that ended a line. */
  private long unbroken;

  TextLines(List<String> lines) {
    this("", Reader.nullReader());
    waiting.addAll(lines);
  }

  TextLines(String name, Reader text) {
    this.name = name;
    // readLine would fill the heap with a file that has no line ends.
    reader =
        new BufferedReader(
            new FilterReader(text) {
              @Override
              public int read(char[] chars, int from, int length) throws IOException {
                requireShort(unbroken);
                int count = super.read(chars, from, length);
                int end = from + count;
                while (end > from && chars[end - 1] != '\n' && chars[end - 1] != '\r') {
                  end--;
                }
                unbroken = (end > from ? 0 : unbroken) + from + count - end;
                return count;
              }
            });
  }

  @Nullable String next() {
    String line = waiting.isEmpty() ? read() : waiting.remove();
    number++;
    return line;
  }

  /** That of the line that {@link #next} gave, from 1. */
  int number() {
    return number;
  }

  /** So many of the coming lines, if there are. */
  List<String> ahead(int count) {
    while (waiting.size() < count) {
      String line = read();
      if (line == null) {
        break;
      }
      waiting.add(line);
    }
    return waiting.stream().limit(count).toList();
  }

  void skip(int count) {
    int skipped = 0;
    while (skipped < count && next() != null) {
      skipped++;
    }
  }

  private @Nullable String read() {
    Interrupts.check();
    try {
      String line = reader.readLine();
      requireShort(line == null ? 0 : line.length());
      return line == null ? null : TextFile.plain(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void requireShort(long length) {
    if (length > MAX_LENGTH) {
      throw new InputException(
          "%s:%s: the line is longer than the limit of %s characters. Give each sample a row."
              .formatted(name, number + waiting.size() + 1, MAX_LENGTH));
    }
  }
}
