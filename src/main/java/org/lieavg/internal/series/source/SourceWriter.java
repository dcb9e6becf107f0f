package org.lieavg.internal.series.source;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;

/** What the writers of Java and Python share: identifiers, arithmetic and straight-line code. */
abstract class SourceWriter {
  /** Nodes in one statement, which keeps lines short and compilers within their stacks. */
  private static final int STATEMENT = 30;

  /** A share of one output. */
  record Part(int output, Expr value) {}

  final Listing listing;
  final StringBuilder out = new StringBuilder();

  /** The curves in use, by the names they were given. */
  final Map<Curve, String> curves = new LinkedHashMap<>();

  /** The built-in functions in use. */
  final Set<Fn> functions = EnumSet.noneOf(Fn.class);

  private final Map<String, String> identifiers = new HashMap<>(Map.of("t", "t"));
  private final Set<String> taken = new HashSet<>(List.of("t", "z", "out", "curve"));
  private final Map<Expr, String> locals = new HashMap<>();
  private final Predicate<String> reserved;

  SourceWriter(Listing listing, Predicate<String> reserved) {
    this.listing = listing;
    this.reserved = reserved;
    listing.routines().forEach(routine -> taken.add(routine.name()));
    List<String> names = new ArrayList<>(listing.parameters().keySet());
    listing.routines().forEach(routine -> names.addAll(routine.inputs()));
    // Those that the language takes come first, lest ω take the name of omega.
    names.stream()
        .filter(name -> spelled(name).equals(name) && !reserved.test(name) && !taken.contains(name))
        .forEach(this::identifier);
    names.forEach(this::identifier);
  }

  /** The listing's comments, and what the parameters are called whose names were not kept. */
  final List<String> comments() {
    List<String> lines = new ArrayList<>(listing.comments());
    for (String name : listing.parameters().keySet()) {
      if (!identifier(name).equals(name)) {
        String letters =
            name.chars()
                .mapToObj(c -> c < 128 ? Character.toString(c) : "<" + Character.getName(c) + ">")
                .collect(Collectors.joining());
        lines.add(identifier(name) + " is the parameter " + letters + ".");
      }
    }
    return lines.stream().map(SourceWriter::comment).toList();
  }

  abstract String pi();

  abstract String power(Expr base, Expr exponent);

  abstract String call(Fn fn, List<String> arguments);

  abstract String declaration(String name, String value);

  /** The name itself if the language takes it, and else one near it. */
  final String identifier(String name) {
    return identifiers.computeIfAbsent(name, this::fresh);
  }

  final String fresh(String name) {
    String free = Names.free(spelled(name), reserved.or(taken::contains));
    taken.add(free);
    return free;
  }

  private static String spelled(String name) {
    return name.chars().mapToObj(SourceWriter::spelled).collect(Collectors.joining());
  }

  private static String spelled(int c) {
    String name = String.valueOf(Character.getName(c));
    return c < 128
        ? Character.toString(c)
        : name.startsWith("GREEK")
            ? name.replaceAll(".* |\\W", "").toLowerCase(Locale.ROOT)
            : "u" + Integer.toHexString(c);
  }

  /** Free text as one line of ASCII without a backslash, which no compiler reads as code. */
  static String comment(String text) {
    return text.replaceAll("\\s", " ").replaceAll("[^ -~]|\\\\", "?");
  }

  /** The outputs, cut into sums that each fit in a statement. */
  static List<Part> parts(List<Expr> outputs) {
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      for (Expr piece : pieces(outputs.get(i))) {
        parts.add(new Part(i, piece));
      }
    }
    return parts;
  }

  private static List<Expr> pieces(Expr e) {
    Interrupts.check();
    if (e.size() <= STATEMENT) {
      return e.isNumber(0) ? List.of() : List.of(e);
    } else if (e.op() == Op.NEGATION) {
      return pieces(e.arg(0)).stream().map(Exprs::negate).toList();
    } else if (e.op() == Op.PRODUCT && e.arg(0).op() == Op.SUM) {
      return pieces(e.arg(0)).stream().map(piece -> Exprs.multiply(piece, e.arg(1))).toList();
    } else if (e.op() != Op.SUM) {
      return List.of(e);
    }
    List<Expr> pieces = new ArrayList<>();
    List<Expr> run = new ArrayList<>();
    for (Expr term : e.args().stream().flatMap(arg -> pieces(arg).stream()).toList()) {
      if (!run.isEmpty() && Expr.sum(run).size() + term.size() > 2 * STATEMENT) {
        pieces.add(Expr.sum(run));
        run.clear();
      }
      run.add(term);
    }
    pieces.add(Expr.sum(run));
    return pieces;
  }

  /** Statements that name the inputs and the functions in use, then add the parts to out. */
  final List<String> statements(List<String> inputs, List<Part> parts) {
    Set<String> used = new HashSet<>();
    parts.forEach(part -> used.addAll(part.value.symbols()));
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      if (used.contains(inputs.get(i))) {
        lines.add(declaration(identifier(inputs.get(i)), "z[" + i + "]"));
      }
    }
    parts.forEach(part -> hoist(part.value, lines));
    parts.forEach(part -> lines.add("out[" + part.output + "] += " + code(part.value)));
    taken.removeAll(locals.values());
    locals.clear();
    return lines;
  }

  /** Only whole calls get a name: inside one, a branch not taken may lie outside its domain. */
  private void hoist(Expr e, List<String> lines) {
    if (e.op() != Op.CALL && e.op() != Op.CURVE) {
      e.args().forEach(arg -> hoist(arg, lines));
    } else if (!locals.containsKey(e)) {
      String value = code(e);
      String name = fresh("c" + (locals.size() + 1));
      locals.put(e, name);
      lines.add(declaration(name, value));
    }
  }

  final String code(Expr e) {
    if (locals.containsKey(e)) {
      return locals.get(e);
    }
    return switch (e.op()) {
      case NUMBER -> Double.toString(e.value());
      case SYMBOL -> e.equals(Expr.PI) ? pi() : identifier(e.name());
      case SUM -> {
        StringBuilder sum = new StringBuilder(code(e.arg(0)));
        for (Expr term : e.args().subList(1, e.args().size())) {
          sum.append(term.op() == Op.NEGATION ? " - " + factor(term.arg(0)) : " + " + factor(term));
        }
        yield sum.toString();
      }
      case NEGATION -> "-" + factor(e.arg(0));
      case PRODUCT, QUOTIENT -> {
        if (e.op() == Op.QUOTIENT && mayUnderflow(e.arg(1))) {
          yield quotient(code(e.arg(0)), code(e.arg(1)));
        }
        boolean compound = e.arg(1).op() == Op.PRODUCT || e.arg(1).op() == Op.QUOTIENT;
        yield factor(e.arg(0))
            + (e.op() == Op.PRODUCT ? "*" : "/")
            + (compound ? "(" + code(e.arg(1)) + ")" : factor(e.arg(1)));
      }
      case POWER -> power(e.arg(0), e.arg(1));
      case CURVE ->
          "curve("
              + curves.computeIfAbsent(e.curve(), key -> fresh(e.name() + "_data"))
              + ", "
              + code(e.arg(0))
              + ", "
              + (int) e.value()
              + ")";
      case CALL -> {
        functions.add(e.fn());
        yield call(e.fn(), e.args().stream().map(this::code).toList());
      }
      case APPLY, INDEXED -> throw new IllegalStateException("Unresolved: " + e);
    };
  }

  private static boolean mayUnderflow(Expr e) {
    return e.is(Fn.EXP)
        || e.is(Fn.ERFC)
        || e.op() == Op.POWER && !isMild(e.arg(1))
        || e.op() != Op.CALL
            && e.args().stream().anyMatch(SourceWriter::mayUnderflow)
            && (e.op() != Op.SUM || e.args().stream().allMatch(SourceWriter::mayUnderflow));
  }

  /** Whether a state to this power stays within the range of numbers. */
  static boolean isMild(Expr exponent) {
    return exponent.op() == Op.NUMBER && exponent.value() % 1 == 0 && exponent.value() <= 8;
  }

  /** Where the divisor may have underflowed to 0. */
  String quotient(String a, String b) {
    return "((" + a + ")/(" + b + "))";
  }

  private String factor(Expr e) {
    return e.op() == Op.SUM || e.op() == Op.NEGATION ? "(" + code(e) + ")" : code(e);
  }

  /**
   * A curve as rows of numbers: whether it is periodic, its knots, then each piece's coefficients.
   */
  static List<String> rows(Curve curve) {
    Stream<double[]> head = Stream.of(new double[] {curve.isPeriodic() ? 1 : 0}, curve.knots());
    return Stream.concat(
            head, IntStream.range(0, curve.knots().length - 1).mapToObj(curve::coefficients))
        .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(", ")))
        .toList();
  }

  /** A definition that the exported code needs, from a resource beside this class. */
  static String support(String name) {
    try {
      return Resources.toString(
          Resources.getResource(SourceWriter.class, name), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
