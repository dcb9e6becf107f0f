package org.lieavg.internal.files.xpp;

import com.google.common.graph.Traverser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Mechanism;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * Writes a model as a file that XPPAUT runs and {@link OdeReader} reads back. Formulas may be of
 * any length and names of any form. The limits below are those of XPPAUT 6.11.
 */
public final class OdeWriter {
  private static final int MAX_VARIABLES = 1940;
  private static final int MAX_PARAMETERS = 290;
  private static final int MAX_FUNCTIONS = 40;
  private static final int MAX_ARGUMENTS = 9;

  /** A function with a longer body overruns XPPAUT's buffer and gives wrong values. */
  private static final int MAX_BODY = 40;

  private static final int MAX_COMMENT = 300;
  private static final int PERIODS = 20;
  private static final int STEPS = 200;

  /** Keeps the steps off the times of regular jumps, where XPPAUT would miss them. */
  private static final double OFF_BEAT = 0.3819660113;

  private final Definition model;
  private final boolean openMod;
  private final List<Entry> entries;
  private final Map<String, Entry> definitions = new LinkedHashMap<>();
  private final XppNames names;
  private final XppFormulas formulas;
  private final List<String> constants = new ArrayList<>();
  private final List<String> functions = new ArrayList<>();

  /** The parameters of a file of XPPAUT's with events; those that they change are states here. */
  private final Set<String> ofEvents = new HashSet<>();

  /** The bodies, in #0, #1, ..., of the functions that XPPAUT cannot hold. */
  private final Map<String, Expr> inlined = new HashMap<>();

  /** XPPAUT has no event at the start, so its initial values are those after any dose there. */
  private final double[] dosed;

  private OdeWriter(Draft draft, Function<Definition, double[]> start) {
    openMod = XppArithmetic.hasOpenMod(draft);
    entries = draft.entries();
    // Asked for as outputs, the forcings come back resolved and with their measured curves.
    Draft probed = draft;
    for (Entry forcing : draft.entries(Kind.FORCING)) {
      probed = probed.with(Entry.of(Kind.OUTPUT, probe(forcing), Expr.symbol(forcing.name()), ""));
    }
    model = probed.resolve();
    if (model.hasRecords()) {
      throw new InputException(
          "An .ode file cannot hold a record, which ends. Write the model with a parameter in its place, and give the record with --record.");
    }
    entries.stream()
        .filter(e -> List.of(Kind.QUANTITY, Kind.FUNCTION, Kind.FORCING).contains(e.kind()))
        .forEach(e -> definitions.put(e.name(), e));
    entries.stream()
        .map(Entry::jump)
        .filter(Objects::nonNull)
        .map(Jump::order)
        .filter(Objects::nonNull)
        .findAny()
        .ifPresent(order -> ofEvents.addAll(order.parameters()));
    draft.entries(Kind.EQUATION).stream()
        .filter(e -> !e.formula().isNumber(0))
        .forEach(e -> ofEvents.remove(e.name()));
    List<String> all = new ArrayList<>(model.states());
    entries.forEach(entry -> all.add(entry.name()));
    definitions.values().forEach(entry -> all.addAll(entry.arguments()));
    names = new XppNames(all);
    formulas = new XppFormulas(names);
    dosed = start.apply(model);
  }

  /**
   * The file's text, under the given lines of comment. A frame is not recorded.
   *
   * @param start gives a model's states after any dose at its start
   */
  public static String text(
      Draft draft, Function<Definition, double[]> start, List<String> comments) {
    return new OdeWriter(XppArithmetic.written(Mechanism.asEquations(draft)), start)
        .write(comments);
  }

  /** The initial values. As in XPPAUT, a state without one starts at zero. */
  public static double[] initial(Definition model) {
    Map<String, Expr> given = model.equations().initial();
    return model.states().stream()
        .mapToDouble(
            state -> Evaluator.value(given.getOrDefault(state, Expr.ZERO), model.parameters()))
        .toArray();
  }

  private static String probe(Entry forcing) {
    return "__forcing_" + forcing.name();
  }

  private String write(List<String> comments) {
    model.parameters().forEach((name, value) -> constants.add(assignment("par", name, value)));
    Traverser.forGraph(this::dependencies)
        .depthFirstPostOrder(definitions.keySet())
        .forEach(this::define);
    List<String> body = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.kind() == Kind.EQUATION && !ofEvents.contains(entry.name())
          || entry.kind() == Kind.OUTPUT) {
        String left = entry.kind() == Kind.OUTPUT ? "aux %s=" : "%s'=";
        body.add(
            left.formatted(names.of(entry.name())) + formulas.print(translated(entry.formula())));
      }
    }
    XppJumps jumps = new XppJumps(model, names, formulas, this::translated, this::constant);
    Iterator<Jump> resolved = model.equations().jumps().iterator();
    entries.stream()
        .map(Entry::jump)
        .filter(Objects::nonNull)
        .forEach(jump -> jumps.add(jump, resolved.next()));
    require(
        formulas.fixed().size() + body.size() + jumps.directives.size(),
        MAX_VARIABLES,
        "states and named quantities");
    require(constants.size(), MAX_PARAMETERS, "parameters");
    List<String> initial = new ArrayList<>();
    model
        .equations()
        .initial()
        .keySet()
        .forEach(
            state ->
                initial.add(
                    assignment(
                        ofEvents.contains(state) ? "par" : "init",
                        state,
                        dosed[model.states().indexOf(state)])));
    return Stream.of(
            comments.stream().flatMap(String::lines).map(line -> "# " + comment(line)).toList(),
            constants,
            formulas.fallbacks(),
            functions,
            formulas.fixed(),
            body,
            initial,
            jumps.statements,
            directives(jumps.directives),
            List.of(options(), "done"))
        .flatMap(lines -> lines.stream())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private List<String> dependencies(String name) {
    Entry entry = Objects.requireNonNull(definitions.get(name));
    return entry.formula().nodes().stream()
        .filter(
            e -> e.op() == Op.APPLY || e.op() == Op.SYMBOL && !entry.arguments().contains(e.name()))
        .map(Expr::name)
        .filter(definitions::containsKey)
        .toList();
  }

  private void define(String name) {
    Entry entry = Objects.requireNonNull(definitions.get(name));
    if (entry.kind() == Kind.QUANTITY) {
      double value = Exprs.literal(entry.formula());
      if (Double.isNaN(value) && ofEvents.contains(name) && entry.formula().size() <= MAX_BODY) {
        constants.add("!" + names.of(name) + "=" + formulas.print(translated(entry.formula())));
      } else if (Double.isNaN(value) || constants.size() >= MAX_PARAMETERS) {
        formulas.fix(names.of(name), translated(entry.formula()));
      } else {
        constants.add(assignment("number", name, value));
      }
      return;
    }
    boolean forcing = entry.kind() == Kind.FORCING;
    List<String> arguments = forcing ? List.of("t") : entry.arguments();
    Map<String, Expr> numbered = new HashMap<>();
    List<Expr> written = new ArrayList<>();
    for (String argument : arguments) {
      numbered.put(argument, Expr.symbol("#" + written.size()));
      written.add(Expr.symbol(names.of(argument)));
    }
    Expr source =
        forcing
            ? model.equations().outputs().getOrDefault(probe(entry), Expr.ZERO)
            : entry.formula();
    Expr body = translated(source.substitute(numbered));
    boolean fits =
        body.size() <= MAX_BODY
            && arguments.size() <= MAX_ARGUMENTS
            && functions.size() < MAX_FUNCTIONS
            && body.nodes().stream().noneMatch(node -> node.op() == Op.CURVE)
            && written.stream().noneMatch(argument -> body.symbols().contains(argument.name()));
    if (fits && !arguments.isEmpty()) {
      Expr head = Expr.apply(names.of(name), written);
      functions.add(
          XppFormulas.text(head) + "=" + XppFormulas.text(formulas.lowered(at(body, written))));
    } else {
      inlined.put(name, body);
      if (forcing) {
        formulas.fix(names.of(name), at(body, written));
      }
    }
  }

  private static Expr at(Expr body, List<Expr> arguments) {
    Map<String, Expr> values = new HashMap<>();
    arguments.forEach(argument -> values.put("#" + values.size(), argument));
    return body.substitute(values);
  }

  /** The formula in the file's names, with a call or a copy for each function and forcing. */
  private Expr translated(Expr formula) {
    return formula.rewrite(
        node -> {
          if (node.op() != Op.SYMBOL && node.op() != Op.APPLY || node.name().startsWith("#")) {
            return node;
          }
          Entry used = definitions.get(node.name());
          String name = names.of(node.name());
          if (used == null || used.kind() == Kind.QUANTITY) {
            return Expr.symbol(name);
          }
          boolean forcing = used.kind() == Kind.FORCING;
          List<Expr> arguments =
              forcing && node.args().isEmpty() ? List.of(Expr.TIME) : node.args();
          Expr body = inlined.get(node.name());
          if (body == null) {
            return Expr.apply(name, arguments);
          }
          return forcing && arguments.equals(List.of(Expr.TIME))
              ? Expr.symbol(name)
              : at(body, arguments);
        });
  }

  /** What XPPAUT has no statement for. They come last, so as to override an init line. */
  private List<String> directives(List<String> timers) {
    List<String> lines = new ArrayList<>(List.of("model " + comment(model.name())));
    Expr period = model.equations().period();
    if (period != null) {
      lines.add("period " + constant(period));
    }
    model
        .equations()
        .initial()
        .forEach(
            (state, value) -> {
              if (value.symbols().stream().anyMatch(model.parameters()::containsKey)
                  || dosed[model.states().indexOf(state)]
                      != Evaluator.value(value, model.parameters())) {
                lines.add("initial " + names.of(state) + " " + constant(value));
              }
            });
    model
        .equations()
        .units()
        .forEach((name, unit) -> lines.add("unit " + names.of(name) + " " + comment(unit)));
    model
        .equations()
        .scales()
        .forEach((state, size) -> lines.add("scale " + names.of(state) + " " + constant(size)));
    lines.addAll(timers);
    if (openMod) {
      lines.add("mod as in XPPAUT");
    }
    names.changed().forEach((original, written) -> lines.add("name " + written + " " + original));
    return lines.stream().map(line -> OdeLines.DIRECTIVE + " " + line).toList();
  }

  /** A formula in the parameters, or its value if it has no form that fits in a comment. */
  private String constant(Expr formula) {
    boolean plain =
        formula.size() < MAX_COMMENT && formula.nodes().stream().noneMatch(e -> e.op() == Op.CURVE);
    String text = plain ? XppFormulas.text(translated(formula)) : "";
    return plain && text.length() < 3 * MAX_COMMENT
        ? text
        : Printer.number(Evaluator.value(formula, model.parameters()));
  }

  private String options() {
    double period = model.periodOrNaN();
    // By default XPPAUT gives up when a value passes 100.
    String options =
        "@ bound=1e30" + (model.start() == 0 ? "" : ",t0=" + Printer.number(model.start()));
    double step = period / (STEPS + (model.jumps().isEmpty() ? 0 : OFF_BEAT));
    return Double.isNaN(period)
        ? options
        : "%s,total=%s,dt=%s"
            .formatted(options, Printer.rounded(PERIODS * period, 12), Printer.rounded(step, 12));
  }

  private String assignment(String command, String name, double value) {
    return command + " " + names.of(name) + "=" + Printer.number(value);
  }

  /** Free text on one line, without the backslash that would continue it. */
  private static String comment(String text) {
    String line =
        text.replaceAll("[\\p{Cntrl}\\v]", " ")
            .replace('\\', '/')
            .replaceFirst("^lieavg:", "lieavg");
    return line.substring(0, Math.min(line.length(), MAX_COMMENT));
  }

  private static void require(int count, int limit, String what) {
    if (count > limit) {
      throw new InputException(
          "As an .ode file this model needs %s %s, and XPPAUT holds %s. Write a smaller one."
              .formatted(count, what, limit));
    }
  }
}
