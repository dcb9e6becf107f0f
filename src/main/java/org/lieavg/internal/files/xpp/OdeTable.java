package org.lieavg.internal.files.xpp;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.samples.PolynomialPieces;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Parser;

/**
 * XPPAUT's tables, as functions of t. Like XPPAUT's, they interpolate linearly and continue their
 * first and last pieces beyond the ends.
 */
final class OdeTable {
  private static final int MAX_POINTS = 1_000_000;

  /** A point takes about a third of this for good, and the rest while it is read and searched. */
  private static final int BYTES_PER_POINT = 128;

  private static final Pattern SAMPLED = Pattern.compile("(?i)tab\\w* +\\S+ +% *(\\d{1,9}) .*");

  private final SourceLine line;
  private final String name;
  private final int points;
  private final double low;
  private final double high;

  private OdeTable(SourceLine line, String name, String points, String low, String high) {
    this.line = line;
    this.name = name;
    double count = number(points);
    this.points = (int) count;
    this.low = number(low);
    this.high = number(high);
    if (count != this.points
        || count < 2
        || count > MAX_POINTS
        || !(step() > 0)
        || Double.isInfinite(step())) {
      throw line.error(
          "the table %s needs 2 to %s points, then its lowest argument and a higher one."
              .formatted(name, MAX_POINTS));
    }
  }

  /** Refuses tables of formulas that would not fit in memory, before any is worked out. */
  static void requireRoom(List<SourceLine> lines) {
    long points = 0;
    for (SourceLine line : lines) {
      Matcher table = SAMPLED.matcher(line.text());
      points += table.matches() ? Math.min(MAX_POINTS, Integer.parseInt(table.group(1))) : 0;
      requireRoom(line, points);
    }
  }

  /** The same for the points of all the tables up to a line. */
  static void requireRoom(SourceLine line, long points) {
    long most = Runtime.getRuntime().maxMemory() / BYTES_PER_POINT;
    if (points > most) {
      throw line.error(
          "the tables have more than %s points in all, which is the limit for Java's memory. Use fewer points, or give Java more."
              .formatted(most));
    }
  }

  /** The body of a table defined by "file" or by "% points low high formula". */
  static Expr body(
      SourceLine line, String name, String rest, Path folder, Function<String, Expr> parser) {
    if (rest.startsWith("%")) {
      String[] words = rest.substring(1).strip().split(" +", 4);
      if (words.length < 4) {
        throw line.error("write a table as: table f % 101 0 1 sin(2*pi*t)");
      }
      return new OdeTable(line, name, words[0], words[1], words[2]).sampled(parser.apply(words[3]));
    }
    List<String> words =
        OdeLines.linesOf(folder, rest, line).stream()
            .map(text -> text.replaceFirst("#.*", "").strip())
            .filter(text -> !text.isEmpty())
            .toList();
    if (words.size() < 3 || words.get(0).startsWith("s")) {
      throw line.error(
          rest
              + " must hold the number of points, the lowest and highest argument, and the values,"
              + " one to a line. Spline tables (s) are not supported.");
    }
    boolean steps = words.get(0).startsWith("i");
    OdeTable table =
        new OdeTable(line, name, words.get(0).substring(steps ? 1 : 0), words.get(1), words.get(2));
    if (words.size() - 3 != table.points) {
      throw line.error(
          "%s announces %s values but has %s.".formatted(rest, table.points, words.size() - 3));
    }
    return table.through(words.stream().skip(3).mapToDouble(table::number).toArray(), steps);
  }

  private double step() {
    return (high - low) / (points - 1);
  }

  private double[] knots() {
    double[] knots = new double[points];
    Arrays.setAll(knots, i -> i == points - 1 ? high : low + i * step());
    return knots;
  }

  private double number(String text) {
    if (!OdeReader.NUMBER.matcher(text).matches() || Double.isInfinite(Double.parseDouble(text))) {
      throw line.error(Names.quote(text) + " in the table " + name + " is not a number.");
    }
    return Double.parseDouble(text);
  }

  private Expr sampled(Expr formula) {
    boolean closed =
        Set.of("t", "pi").containsAll(formula.symbols())
            && formula.nodes().stream().noneMatch(node -> node.op() == Op.APPLY);
    if (closed && (long) points * formula.size() < 20L * MAX_POINTS) {
      return through(Arrays.stream(knots()).map(t -> Evaluator.at(formula, t)).toArray(), false);
    }
    // Left as a formula, so that the table follows its parameters.
    Expr left = fill("low + step*max(0, min(last, flr((t - low)/step)))", Map.of());
    Expr right = fill("a + step", Map.of("a", left));
    return fill(
        "f + (g - f)*(t - a)/step",
        Map.of(
            "a", left,
            "f", formula.substitute(Map.of("t", left)),
            "g", formula.substitute(Map.of("t", right))));
  }

  private Expr through(double[] values, boolean steps) {
    double[] knots = knots();
    double[][] lines = PolynomialPieces.lines(knots, values);
    for (int i = 0; i < points - 1; i++) {
      if (!Double.isFinite(lines[i][1])) {
        throw line.error("the table %s is not finite near %s.".formatted(name, knots[i]));
      }
    }
    Curve curve = Curve.clamped(knots, steps ? PolynomialPieces.steps(values) : lines);
    return fill(
        steps
            ? "if(t >= high, end + b*(t - high), f + if(t <= low - step, a*(t - low), 0))"
            : "f + a*min(t - low, 0) + b*max(t - high, 0)",
        Map.of(
            "f", Expr.curve(name, curve, 0, Expr.TIME),
            "a", Expr.number(lines[0][1]),
            "b", Expr.number(lines[points - 2][1]),
            "end", Expr.number(values[points - 1])));
  }

  private Expr fill(String template, Map<String, Expr> parts) {
    Map<String, Expr> grid =
        Map.of(
            "low", Expr.number(low),
            "high", Expr.number(high),
            "step", Expr.number(step()),
            "last", Expr.number(points - 2));
    return Parser.parse(template).substitute(grid).substitute(parts);
  }
}
