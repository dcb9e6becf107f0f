package org.lieavg.internal.chart.text;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.LatexCharacters;

/** Words on a figure, with any formulas among them. Two labels are equal if their sources are. */
public final class Label {
  /** A stretch of a label. Lengths are in ems, with y downward. */
  public sealed interface Piece {
    double width();
  }

  /** Text on the baseline (level 0), above it (1) or below it (-1). */
  public record Text(String text, int level) implements Piece {
    public double scale() {
      return level == 0 ? 1 : 0.72;
    }

    public double drop() {
      return level > 0 ? -0.4 : level < 0 ? 0.2 : 0;
    }

    @Override
    public double width() {
      return scale() * Typeface.width(text);
    }
  }

  /** Typeset mathematics, whose baseline starts at the origin. */
  public record Formula(String tex, Shape outline, double width) implements Piece {}

  public static final Label NONE = new Label("", List.of());

  private static final String SCRIPTS =
      "[\\u00b2\\u00b3\\u00b9\\u1d62-\\u1d6a\\u2070-\\u209c\\u2c7c]";
  private static final Pattern RUN = Pattern.compile("(" + SCRIPTS + "+)|[^" + SCRIPTS + "]+");
  private static final Pattern PAIR =
      Pattern.compile("(?s)(?<!\\\\)(\\$\\$?)((?:\\\\.|[^$\\\\])++)\\1");

  /** What stands between the signs of two prices, as in "$5 to $10" or "cost ($) in $/kg". */
  private static final Pattern PROSE =
      Pattern.compile("(?s)(?!.*[\\\\^_])([\\s)\\]/].*|.*[\\s(\\[])");

  private final String source;
  private final List<Piece> pieces;

  private Label(String source, List<Piece> pieces) {
    this.source = source;
    this.pieces = List.copyOf(pieces);
  }

  /** Text as it is, such as a name that comes from data. */
  public static Label of(String text) {
    return new Label(text, texts(text));
  }

  /** What a user wrote for the figure, with formulas between dollar signs. */
  public static Label typeset(String source) {
    List<Piece> pieces = new ArrayList<>();
    Matcher pair = PAIR.matcher(source);
    int done = 0;
    for (int from = 0; pair.find(from); ) {
      String tex = pair.group(2);
      boolean prices = tex.matches("[\\d.,]+\\W*") && source.substring(pair.end()).matches("\\d.*");
      if (prices || PROSE.matcher(tex).matches()) {
        from = pair.end() - 1;
      } else {
        pieces.addAll(between(source, done, pair.start()));
        pieces.add(Tex.set(tex, source));
        done = pair.end();
        from = done;
      }
    }
    pieces.addAll(between(source, done, source.length()));
    return new Label(source, pieces);
  }

  /** A number times a power of ten, or the power alone if there is no lead. */
  public static Label power(String lead, String exponent) {
    String base = lead.isEmpty() ? "10" : lead + "×10";
    return new Label(base + "^" + exponent, List.of(new Text(base, 0), new Text(exponent, 1)));
  }

  private static List<Piece> between(String source, int start, int end) {
    String text = source.substring(start, end);
    if (text.matches("(?s).*(?<!\\\\)\\$(\\\\[a-zA-Z]|[a-zA-Z][_^]).*")) {
      throw Tex.refusal(source, "a formula has no closing $");
    }
    return texts(text.replace("\\$", "$"));
  }

  /** The font lacks some of Unicode's raised and lowered characters, but has their plain forms. */
  private static List<Piece> texts(String text) {
    String clean =
        Normalizer.normalize(text, Normalizer.Form.NFC)
            .replaceAll("\\R", "\n")
            .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\n]]", " ");
    List<Piece> pieces = new ArrayList<>();
    for (Matcher run = RUN.matcher(clean); run.find(); ) {
      if (run.group(1) == null
          || LatexCharacters.letters(run.group()).stream().allMatch(Typeface::has)) {
        append(pieces, new Text(run.group(), 0));
        continue;
      }
      for (char c : run.group().toCharArray()) {
        int level = String.valueOf(Character.getName(c)).contains("SUBSCRIPT") ? -1 : 1;
        append(pieces, new Text(Normalizer.normalize("" + c, Normalizer.Form.NFKC), level));
      }
    }
    return pieces;
  }

  private static void append(List<Piece> pieces, Piece next) {
    int last = pieces.size() - 1;
    if (last >= 0
        && pieces.get(last) instanceof Text a
        && next instanceof Text b
        && a.level == b.level) {
      pieces.set(last, new Text(a.text + b.text, a.level));
    } else {
      pieces.add(next);
    }
  }

  public Label plus(Label other) {
    List<Piece> all = new ArrayList<>(pieces);
    other.pieces.forEach(piece -> append(all, piece));
    return new Label(source + other.source, all);
  }

  public Label plus(String text) {
    return plus(of(text));
  }

  public boolean isEmpty() {
    return source.isEmpty();
  }

  public Label or(Label other) {
    return isEmpty() ? other : this;
  }

  public List<Piece> pieces() {
    return pieces;
  }

  public double width() {
    return pieces.stream().mapToDouble(Piece::width).sum();
  }

  /** How far the label reaches above its baseline: as far as a capital, or as a tall formula. */
  public double ascent() {
    return reach(bounds -> -bounds.getMinY(), 0.86);
  }

  public double descent() {
    return reach(Rectangle2D::getMaxY, 0.28);
  }

  private double reach(ToDoubleFunction<Rectangle2D> side, double ofText) {
    return pieces.stream()
        .mapToDouble(p -> p instanceof Formula f ? side.applyAsDouble(f.outline.getBounds2D()) : 0)
        .reduce(ofText, Math::max);
  }

  /** The label in lines no wider than so many ems: broken at spaces, where it has any. */
  public List<Label> wrap(double width) {
    List<Label> lines = new ArrayList<>();
    List<Piece> line = new ArrayList<>();
    double used = 0;
    for (Piece letter : pieces.stream().flatMap(Label::letters).toList()) {
      boolean broken = letter.equals(new Text("\n", 0));
      used += letter.width();
      if (broken || used > width && !line.isEmpty()) {
        line.add(letter);
        int space = broken ? line.size() - 1 : line.lastIndexOf(new Text(" ", 0));
        int end = space > 0 || broken ? space : line.size() - 1;
        lines.add(joined(line.subList(0, end)));
        line.subList(0, end == space ? end + 1 : end).clear();
        used = line.stream().mapToDouble(Piece::width).sum();
      } else {
        line.add(letter);
      }
    }
    if (!line.isEmpty()) {
      lines.add(joined(line));
    }
    return lines;
  }

  private static Stream<Piece> letters(Piece piece) {
    return piece instanceof Text text
        ? LatexCharacters.letters(text.text).stream().map(letter -> new Text(letter, text.level))
        : Stream.of(piece);
  }

  private static Label joined(List<Piece> letters) {
    List<Piece> pieces = new ArrayList<>();
    letters.forEach(letter -> append(pieces, letter));
    return new Label(
        pieces.stream()
            .map(p -> p instanceof Formula f ? "$" + f.tex + "$" : ((Text) p).text)
            .collect(Collectors.joining()),
        pieces);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Label label && source.equals(label.source);
  }

  @Override
  public int hashCode() {
    return source.hashCode();
  }

  /** The source, as it was given. */
  @Override
  public String toString() {
    return source;
  }
}
