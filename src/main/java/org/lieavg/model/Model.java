package org.lieavg.model;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lieavg.InputException;
import org.lieavg.Typeset;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Facade;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.Indexing;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.MeasuredForcings;
import org.lieavg.internal.model.Reaction;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.model.Typesetting;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A forced system x' = Y(t, x), equation (1.1) of the paper. Immutable, and safe to share between
 * threads. Its serialised form is for sending to the same version of the library, not for storage.
 */
public final class Model extends Facade<Definition> implements Typeset, Serializable {
  static {
    Internals.lend(Model.class, Definition.class, Model::new);
  }

  private static final long serialVersionUID = 1L;
  private static final int FORCING_SAMPLES = 960;
  private static final int LINES_SHOWN = 40;

  private final transient Definition definition;

  private Model(Definition definition) {
    super(definition);
    this.definition = definition;
  }

  /** Starts a model. The name is free text, and labels its tables and charts. */
  public static Builder named(String name) {
    return new Builder(Draft.named(name));
  }

  /** The name that the model was given. */
  public String name() {
    return definition.name();
  }

  /** The names of the states, in the order of their equations. */
  public List<String> states() {
    return definition.states();
  }

  /** The parameters and their values, in the order given. */
  public Map<String, Double> parameters() {
    return definition.parameters();
  }

  /**
   * The period T that averaging removes: the one named, or else the one evident in the formulas.
   *
   * @throws InputException if there is none, with the periods that were seen
   */
  public double period() {
    return definition.period();
  }

  /**
   * The initial values, which hold at {@link #start}.
   *
   * @throws InputException if a state has none
   */
  public double[] initial() {
    return definition.initial();
  }

  /** The time at which the initial values hold, and runs start; 0 unless another was given. */
  public double start() {
    return definition.start();
  }

  /** The field Y(t, x). Outside the model's domain its components are NaN or infinite. */
  public double[] rates(double t, double... x) {
    MeasuredForcings.requireCover(definition, t, t);
    double[] point = Definition.point("The point", x, states());
    List<String> names = List.copyOf(definition.parameters().keySet());
    double[] rates = new double[point.length];
    definition
        .shared(
            Model.class,
            Program.class,
            () -> new Program(definition.equations().rates(), states(), names))
        .bind(definition.values())
        .apply(t, point, rates);
    return rates;
  }

  /** The named functions of time over one period: a column t, and one for each of them. */
  public Table forcings() {
    DoubleColumn times = DoubleColumn.create("t");
    double period = period();
    for (int i = 0; i <= FORCING_SAMPLES; i++) {
      times.append(period * i / FORCING_SAMPLES);
    }
    Map<String, double[]> columns = new LinkedHashMap<>(Map.of("t", times.asDoubleArray()));
    definition
        .equations()
        .forcings()
        .forEach(
            (name, f) ->
                columns.put(name, times.map(t -> Evaluator.value(f, valuesAt(t))).asDoubleArray()));
    return Columns.table("Forcing of " + name(), columns);
  }

  private Map<String, Double> valuesAt(double t) {
    Map<String, Double> values = new HashMap<>(parameters());
    values.put("t", t);
    return values;
  }

  /** What was passed over or assumed when its file and its measurements were read. */
  public List<String> warnings() {
    return List.copyOf(definition.warnings());
  }

  /** The model with another value of one parameter. Nothing is compiled again. */
  public Model with(String parameter, double value) {
    return new Model(definition.with(Map.of(parameter, value)));
  }

  /** A builder that holds everything in this model, to make a variant of it. */
  public Builder toBuilder() {
    return new Builder(definition.draft());
  }

  /** The model as it was written. What is too long to read gives way to a count. */
  @Override
  public String latex() {
    return Typesetting.of(definition);
  }

  @Override
  public String toString() {
    double period = definition.periodOrNaN();
    StringBuilder text = new StringBuilder(name());
    text.append(Double.isNaN(period) ? "" : ", period " + Printer.rounded(period, 10));
    // Reactions stand together. Any other model keeps the order in which it was written.
    boolean reacts = !definition.equations().mechanism().steps().isEmpty();
    List<Entry> shown =
        definition.draft().entries().stream()
            .filter(
                e -> e.kind().compareTo(Kind.OUTPUT) <= 0 && !Typesetting.isImplied(e, definition))
            .sorted(Comparator.comparing(e -> reacts ? e.kind() : Kind.EQUATION))
            .toList();
    shown.stream().limit(LINES_SHOWN).forEach(entry -> text.append("\n  ").append(line(entry)));
    return text
        + (shown.size() > LINES_SHOWN
            ? "\n  ... and " + (shown.size() - LINES_SHOWN) + " more"
            : "");
  }

  private Object writeReplace() {
    return SentModel.of(definition.draft());
  }

  private static String line(Entry entry) {
    if (entry.jump() != null) {
      return entry.jump().toString();
    }
    Reaction reaction = entry.reaction();
    if (reaction != null) {
      return (entry.name().isEmpty() ? "" : entry.name() + ": ")
          + reaction
          + (reaction.massAction() ? ", k = " : ", rate ")
          + Printer.brief(entry.formula());
    }
    String suffix =
        switch (entry.kind()) {
          case EQUATION -> "'";
          case INITIAL -> "(0)";
          case FORCING -> "(t)";
          case FUNCTION -> "(" + String.join(", ", entry.arguments()) + ")";
          default -> "";
        };
    return entry.name()
        + suffix
        + " = "
        + (entry.samples() != null ? "measured" : Printer.brief(entry.formula()));
  }

  /**
   * Collects a model's parts, in any order. Each call returns a new builder, and a later part
   * replaces an earlier one of its name. Formulas are written as in {@code "-a*x + sin(2*pi*t)"};
   * names are case-sensitive, and t is time.
   */
  public static final class Builder extends Facade<Draft> {
    static {
      Internals.lend(Builder.class, Draft.class, Builder::new);
    }

    private final Draft draft;

    private Builder(Draft draft) {
      super(draft);
      this.draft = draft;
    }

    /**
     * Names the period to average over. It is needed only if the formulas do not make it evident.
     * Whatever varies more slowly, such as a season, stays in the averaged system.
     */
    public Builder period(double period) {
      return with(Entry.of(Kind.PERIOD, "t", Expr.number(period), ""));
    }

    /** Names the period by a formula in the parameters, such as {@code "2*pi/w"}. */
    public Builder period(String formula) {
      return with(parse(Kind.PERIOD, "t", formula));
    }

    /** Adds a parameter, which can later be changed, swept or kept symbolic. */
    public Builder parameter(String name, double value) {
      return with(Entry.of(Kind.PARAMETER, name, Expr.number(value), ""));
    }

    /** Names a formula in t, states, parameters and other names, for use in further formulas. */
    public Builder define(String name, String formula) {
      return with(parse(Kind.QUANTITY, name, formula));
    }

    /** Adds a function of the given arguments, for use in further formulas. */
    public Builder function(String name, List<String> arguments, String formula) {
      Expr body = parse(Kind.FUNCTION, name, formula).formula();
      return with(new Entry(Kind.FUNCTION, name, List.copyOf(arguments), body, null, ""));
    }

    /** Adds a forcing given by a formula in t. Formulas use it as {@code S} or {@code S(t - 1)}. */
    public Builder forcing(String name, String formula) {
      return with(parse(Kind.FORCING, name, formula));
    }

    /** Adds a measured forcing. Formulas use it as {@code S} or {@code S(t - 1)}. */
    public Builder forcing(String name, Forcing measured) {
      return with(Entry.measured(name, Internals.of(measured), ""));
    }

    /** Adds a state and the formula for its rate of change. */
    public Builder equation(String state, String formula) {
      return with(parse(Kind.EQUATION, state, formula));
    }

    /**
     * Adds a complex state and the formula for its rate of change. A state a becomes the real
     * states a_re and a_im, and the model's formulas may then use i, conj, re, im and abs. Averaged
     * formulas are shown in complex form.
     */
    public Builder complexEquation(String state, String formula) {
      return equation(state, formula).with(Entry.of(Kind.COMPLEX, state, Expr.ZERO, ""));
    }

    /**
     * Adds a reaction with mass action, as in {@code reaction("NO + O3 -> NO2 + O2", "k1")}. Its
     * species become states that start at 0, unless they are {@link #fixed} or otherwise defined,
     * and it adds to any {@link #equation} that they have. Yields may be fractions, a side may be
     * empty, and hv is only shown. With a label, as in {@code "R1: A -> B"}, it replaces an earlier
     * reaction of that label.
     *
     * @param rateConstant a formula, which the reactants' concentrations multiply
     */
    public Builder reaction(String equation, String rateConstant) {
      return reaction(equation, () -> Parser.parse(rateConstant), true);
    }

    /** As {@link #reaction(String, String)}, with a number. */
    public Builder reaction(String equation, double rateConstant) {
      if (!Double.isFinite(rateConstant)) {
        throw new InputException(
            "The rate constant of " + equation + " is " + rateConstant + ". Give a finite number.");
      }
      return reaction(equation, () -> Expr.number(rateConstant), true);
    }

    /** Adds a reaction whose whole rate is given, as in {@code ("S -> P", "V*S/(K + S)")}. */
    public Builder reactionAtRate(String equation, String rate) {
      return reaction(equation, () -> Parser.parse(rate), false);
    }

    private Builder reaction(String equation, Supplier<Expr> formula, boolean massAction) {
      int colon = equation.indexOf(':');
      String label = equation.substring(0, Math.max(0, colon)).strip();
      try {
        Reaction reaction = Reaction.parse(equation.substring(colon + 1), massAction);
        return with(Entry.of(label, reaction, formula.get(), ""));
      } catch (InputException e) {
        throw new InputException("In the reaction " + equation + ": " + e.getMessage(), e);
      }
    }

    /**
     * Holds a species at a concentration, which is then a parameter. Afterwards {@link #forcing} or
     * {@link #define} can give it a course in time instead.
     */
    public Builder fixed(String species, double concentration) {
      return new Builder(draft.withoutState(species)).parameter(species, concentration);
    }

    /**
     * Adds the states u1 to u<i>n</i>, for a name u, with one formula in the index i, such as
     * {@code "u[i-1] - 2*u[i] + u[i+1]"}. Indices wrap around, so u[0] is the last cell.
     */
    public Builder ring(String name, int cells, String formula) {
      return new Builder(Indexing.expand(draft, parse(Kind.EQUATION, name, formula), cells, true));
    }

    /**
     * As {@link #ring}, but with ends: u[0] is the name u0, and likewise past the last cell. Give
     * these boundary values with {@link #define}, or replace the end cells' equations.
     */
    public Builder chain(String name, int cells, String formula) {
      return new Builder(Indexing.expand(draft, parse(Kind.EQUATION, name, formula), cells, false));
    }

    /**
     * Adds a dose or a reset at each multiple of T after the start, as in {@code jumpEvery("12", "c
     * = c + dose")}. Several changes are parted by semicolons, and all read the state before the
     * jump. The value at a jump's time is the one after it. For a dose at the start too, name the
     * first time.
     *
     * @param interval T, as a number or a formula in the parameters
     */
    public Builder jumpEvery(String interval, String changes) {
      return jump(
          "every " + interval,
          () -> new Trigger.Regular(Expr.ZERO, Parser.parse(interval)),
          changes);
    }

    /**
     * As {@link #jumpEvery(String, String)}, at the times first, first + T, first + 2T, ... A run
     * that starts at the first time begins with that jump.
     */
    public Builder jumpEvery(String interval, String first, String changes) {
      return jump(
          "every " + interval,
          () -> new Trigger.Regular(Parser.parse(first), Parser.parse(interval), true),
          changes);
    }

    /**
     * Adds a jump at each moment when a comparison becomes true, as in {@code jumpWhen("v > 30", "v
     * = c; u = u + d")}. With {@code ==}, a passage in either direction counts.
     */
    public Builder jumpWhen(String comparison, String changes) {
      return jump("when " + comparison, () -> Jump.when(comparison), changes);
    }

    private Builder jump(String occasion, Supplier<Trigger> trigger, String changes) {
      try {
        return with(Entry.of(Jump.parse(trigger.get(), changes), ""));
      } catch (InputException e) {
        throw new InputException("In the jump " + occasion + ": " + e.getMessage(), e);
      }
    }

    /** Sets the time at which the initial values hold, and runs start. By default it is 0. */
    public Builder start(double time) {
      return with(Entry.of(Kind.START, "t", Expr.number(time), ""));
    }

    /** Names the size against which a state's errors are measured. By default it is found. */
    public Builder scale(String state, double size) {
      return perCell(Entry.of(Kind.SCALE, state, Expr.number(size), ""));
    }

    /** Sets the value at the start of a state, or of every cell of an earlier ring or chain. */
    public Builder initial(String state, double value) {
      return perCell(Entry.of(Kind.INITIAL, state, Expr.number(value), ""));
    }

    /** Sets an initial value by a formula in the parameters and, for cells, the index i. */
    public Builder initial(String state, String formula) {
      return perCell(parse(Kind.INITIAL, state, formula));
    }

    private Builder perCell(Entry entry) {
      boolean single = draft.hasState(entry.name());
      int cells = single ? 0 : Indexing.count(draft, entry.name());
      return cells == 0 ? with(entry) : new Builder(Indexing.expand(draft, entry, cells, false));
    }

    /** Adds a quantity that trajectories report beside the states. */
    public Builder output(String name, String formula) {
      return with(parse(Kind.OUTPUT, name, formula));
    }

    /**
     * Gives the unit of t, a state, a forcing or an output. It labels axes, and that of t converts
     * the clock times and dates of measurements.
     */
    public Builder unit(String name, String unit) {
      return with(new Entry(Kind.UNIT, name, List.of(unit), Expr.ZERO, null, ""));
    }

    /**
     * Sets the variables in which the model is averaged, such as a frame that turns with an
     * oscillator. The period becomes one that the frame shares with the forcing.
     */
    public Builder frame(Frame frame) {
      return new Builder(
          draft.withFrame((Function<Definition, Change> & Serializable) frame::change));
    }

    /**
     * Checks the parts and returns the model.
     *
     * @throws InputException for an unknown name, a circular definition and the like
     */
    public Model build() {
      return new Model(draft.resolve());
    }

    private Builder with(Entry entry) {
      return new Builder(draft.with(entry));
    }

    static Entry parse(Kind kind, String name, String formula) {
      try {
        return Entry.of(kind, name, Parser.parse(formula), "");
      } catch (InputException e) {
        throw new InputException("In " + kind.describe(name) + ": " + e.getMessage(), e);
      }
    }

    @Override
    public String toString() {
      return "Builder of the model " + draft.name() + "; call build()";
    }
  }
}
