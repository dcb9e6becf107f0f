package org.lieavg.internal.files.xpp;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.model.Entry;

/**
 * The statements of an .ode file: comments dropped, lines joined, files included, and arrays
 * written out, as text, which is how XPPAUT does it.
 */
final class OdeLines {
  static final int MAX_MEGABYTES = 8;

  /** Starts a comment that XPPAUT ignores and we do not. */
  static final String DIRECTIVE = "# lieavg:";

  private static final int MAX_STATEMENTS = 100_000;
  private static final long MAX_CHARACTERS = (long) MAX_MEGABYTES << 20;
  private static final int MAX_INCLUDES = 20;
  private static final Pattern INCLUDE = Pattern.compile("#include\\s+\"?([^\\s\"]+)\"?");

  /** A title or a unit, whose dashes and quotation marks are meant. */
  private static final Pattern FREE_TEXT = Pattern.compile(DIRECTIVE + " (?:model|unit \\w+) ");

  private static final Pattern DONE = Pattern.compile("(?i)d|don?|done(?:\\s+[^\\s='(/].*)?");
  private static final Pattern RANGE =
      Pattern.compile("\\[\\s*(-?\\d{1,9})\\s*\\.{2,3}\\s*(-?\\d{1,9})\\s*]");
  private static final Pattern BRACKET = Pattern.compile("\\[([^\\[\\]]*)]");
  private static final Pattern INDEX = Pattern.compile("(?i)j(?:([-+*])(\\d{1,9}))?|(\\d{1,9})");
  private static final Pattern INTEGRAL = Pattern.compile("(?i)\\bint\\s*(?:\\[[^\\]]*])?\\s*\\{");

  private final Path folder;
  private final List<SourceLine> statements = new ArrayList<>();
  private final Consumer<Entry> warnings;
  private long characters;
  private int includes;

  private OdeLines(Path folder, Consumer<Entry> warnings) {
    this.folder = folder;
    this.warnings = warnings;
  }

  static List<SourceLine> of(
      String name, List<String> lines, Path folder, Consumer<Entry> warnings) {
    OdeLines reader = new OdeLines(folder, warnings);
    reader.read(name, lines);
    return reader.statements;
  }

  /** The lines of a file that a statement names, relative to the model's folder. */
  static List<String> linesOf(Path folder, String file, SourceLine line) {
    try {
      return TextFile.lines(folder.resolve(WholeFile.path(file)), MAX_MEGABYTES);
    } catch (InputException e) {
      throw line.error(String.valueOf(e.getMessage()));
    }
  }

  private void read(String name, List<String> lines) {
    @Nullable SourceLine opening = null;
    List<SourceLine> block = new ArrayList<>();
    for (SourceLine line : joined(name, lines)) {
      Matcher include = INCLUDE.matcher(line.text());
      if (include.matches()) {
        if (++includes > MAX_INCLUDES) {
          throw line.error(
              "more than " + MAX_INCLUDES + " files are included. Does one include itself?");
        }
        read(
            include.group(1),
            linesOf(folder, include.group(1), line).stream()
                .takeWhile(text -> !text.strip().equalsIgnoreCase("#done"))
                .toList());
      } else if (line.text().startsWith(DIRECTIVE)) {
        statements.add(line);
      } else if (line.text().startsWith("%")) {
        if (opening != null) {
          repeat(opening, block);
        }
        block.clear();
        opening = RANGE.matcher(line.text().substring(1).strip()).lookingAt() ? line : null;
      } else if (opening != null) {
        block.add(line);
      } else {
        repeat(line, List.of(line));
      }
    }
    if (opening != null) {
      throw opening.error("this block is never closed. End it with a line that holds only %.");
    }
  }

  /** The lines up to "done", without comments, and with continued ones joined. */
  private List<SourceLine> joined(String name, List<String> lines) {
    List<SourceLine> joined = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String origin = name + ":" + (i + 1);
      String first = plain(lines.get(i));
      if (FREE_TEXT.matcher(lines.get(i)).lookingAt()) {
        joined.add(new SourceLine(origin, lines.get(i).strip()));
        continue;
      } else if (first.startsWith(DIRECTIVE) || INCLUDE.matcher(first).matches()) {
        joined.add(new SourceLine(origin, first));
        continue;
      }
      String next = i + 1 < lines.size() ? uncommented(plain(lines.get(i + 1))) : "";
      if (first.startsWith("#") && first.contains("\\") && !next.isEmpty()) {
        warnings.accept(
            Entry.warning(
                "because of the backslash, XPPAUT takes the next line for part of this comment."
                    + " Here that line is read.",
                origin));
      }
      if (first.startsWith("\"")) {
        continue;
      }
      StringBuilder text = new StringBuilder(uncommented(first));
      while (text.length() > 0 && text.charAt(text.length() - 1) == '\\') {
        while (text.length() > 0 && text.charAt(text.length() - 1) == '\\') {
          text.setLength(text.length() - 1);
        }
        text.append(++i < lines.size() ? uncommented(plain(lines.get(i))) : "");
      }
      if (DONE.matcher(text).matches()) {
        break;
      }
      if (!text.toString().isBlank()) {
        joined.add(new SourceLine(origin, text.toString().strip()));
      }
    }
    return joined;
  }

  /** Undoes what word processors do to primes, minus signs and spaces. */
  private static String plain(String line) {
    return line.replaceAll("[\u2019\u2018\u2032\u00b4]", "'")
        .replaceAll("[\u2212\u2013]", "-")
        .replaceAll("[\\h\\v]", " ")
        .strip();
  }

  private static String uncommented(String line) {
    int hash = line.indexOf('#');
    return hash < 0 ? line : line.substring(0, hash).strip();
  }

  /** Adds the lines once for each index of the range in the head, or just once if it has none. */
  private void repeat(SourceLine head, List<SourceLine> lines) {
    Matcher range = RANGE.matcher(head.text());
    if (!range.find()) {
      add(head, indexed(head, null));
      return;
    }
    int from = Integer.parseInt(range.group(1));
    int to = Integer.parseInt(range.group(2));
    for (int j = Math.min(from, to); j <= Math.max(from, to) && !lines.isEmpty(); j++) {
      int index = from <= to ? j : from + to - j;
      for (SourceLine line : lines) {
        add(line, indexed(line, index));
      }
    }
  }

  private static String indexed(SourceLine line, @Nullable Integer j) {
    if (INTEGRAL.matcher(line.text()).find()) {
      throw line.unsupported("Volterra integrals (int) are", "Add a state for the integral.");
    }
    Matcher first = RANGE.matcher(line.text());
    String range = first.find() ? first.group() : "";
    return BRACKET
        .matcher(line.text())
        .replaceAll(
            bracket -> {
              Matcher index = INDEX.matcher(bracket.group(1).replace(" ", ""));
              boolean own = bracket.group().equals(range) && j != null;
              if (!own && (!index.matches() || (j == null && index.group(3) == null))) {
                throw line.error(
                    "cannot read the index "
                        + Names.quote(bracket.group())
                        + ". A line has one range such as x[1..9], and then [j], [j+1], [j-1] or [j*2].");
              }
              long value = j == null ? 0 : j;
              value = own ? value : value(index, value);
              char before = bracket.start() == 0 ? ' ' : line.text().charAt(bracket.start() - 1);
              if (value < 0 && (Character.isLetterOrDigit(before) || before == '_')) {
                throw line.error(
                    "the index %s becomes %s. Give the end of the array an equation of its own."
                        .formatted(bracket.group(), value));
              }
              return Long.toString(value);
            });
  }

  private static long value(Matcher index, long j) {
    if (index.group(1) == null) {
      return index.group(3) == null ? j : Long.parseLong(index.group(3));
    }
    long n = Long.parseLong(index.group(2));
    return switch (index.group(1)) {
      case "+" -> j + n;
      case "-" -> j - n;
      default -> j * n;
    };
  }

  private void add(SourceLine line, String text) {
    Interrupts.check();
    characters += text.length();
    requireRoom(line, statements.size(), characters);
    statements.add(new SourceLine(line.origin(), text, RANGE.matcher(line.text()).find()));
  }

  static void requireRoom(SourceLine line, int statements, long characters) {
    if (statements >= MAX_STATEMENTS || characters > MAX_CHARACTERS) {
      throw line.error(
          "written out, the model passes the limit of %s statements or %s MB. Use smaller arrays."
              .formatted(MAX_STATEMENTS, MAX_MEGABYTES));
    }
  }
}
