package org.lieavg.internal.model;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.samples.Samples;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Periods;

/** A checked model with values for its parameters. Changing a value keeps all that is compiled. */
public final class Definition {
  /** What does not depend on the parameters' values. */
  private record Structure(
      Draft draft,
      Equations equations,
      @Nullable Change change,
      List<Jump> jumps,
      Set<String> timing,
      boolean measured,
      List<Entry> warnings,
      Map<Object, Object> compiled) {}

  private static final int WARNINGS_SHOWN = 20;

  private final Structure structure;
  private final Map<String, Double> parameters;
  private final Supplier<StandardForm> form;

  private Definition(
      Structure structure, Map<String, Double> parameters, @Nullable Supplier<StandardForm> form) {
    this.structure = structure;
    this.parameters = Collections.unmodifiableMap(parameters);
    // On demand, since a model without a period can still be solved directly.
    this.form = form != null ? form : Suppliers.memoize(() -> StandardForm.of(this));
  }

  static Definition of(Draft draft) {
    List<Entry> entries = draft.entries();
    Map<String, Double> parameters = new LinkedHashMap<>();
    for (Entry entry : entries) {
      if (entry.kind() == Kind.PARAMETER) {
        double value = Evaluator.value(entry.formula(), Map.of());
        if (!Double.isFinite(value)) {
          throw entry.error(entry.describe() + " is " + value + ". Give it a finite number.");
        }
        parameters.put(entry.name(), value);
      }
    }
    Equations equations = Equations.of(entries, parameters);
    boolean measured = entries.stream().anyMatch(entry -> entry.samples() != null);
    Definition plain = of(draft, equations, null, measured, parameters);
    Function<Definition, Change> frame = draft.frame();
    if (frame != null) {
      plain.requireNoJumps("A frame");
    }
    return frame == null ? plain : of(draft, equations, frame.apply(plain), measured, parameters);
  }

  private static Definition of(
      Draft draft,
      Equations equations,
      @Nullable Change change,
      boolean measured,
      Map<String, Double> parameters) {
    Set<String> timing = new HashSet<>(Periods.rates(equations.rates()));
    if (change != null) {
      timing.addAll(Periods.rates(change.equations()));
      timing.addAll(Periods.rates(change.forward()));
    }
    Expr period = equations.period();
    timing.addAll(period == null ? Set.of() : period.symbols());
    List<Jump> jumps = new JumpTimes(equations, parameters).jumps();
    for (Jump jump : jumps) {
      timing.addAll(Periods.rates(jump.formulas()));
      jump.trigger().formulas().forEach(formula -> timing.addAll(formula.symbols()));
    }
    return new Definition(
        new Structure(
            draft,
            equations,
            change,
            jumps,
            timing,
            measured,
            draft.entries(Kind.WARNING),
            new ConcurrentHashMap<>()),
        parameters,
        null);
  }

  private List<String> fileWarnings() {
    List<String> all =
        structure.warnings.stream()
            .filter(e -> e.name().isEmpty() || parameters.getOrDefault(e.name(), 1.0) == 0)
            .map(entry -> entry.origin() + ": " + entry.arguments().get(0))
            .distinct()
            .toList();
    String more = "The model's file has " + (all.size() - WARNINGS_SHOWN) + " more such lines.";
    return all.size() <= WARNINGS_SHOWN + 1
        ? all
        : Stream.concat(all.stream().limit(WARNINGS_SHOWN), Stream.of(more)).toList();
  }

  /** The model with other values of some parameters. */
  public Definition with(Map<String, Double> values) {
    Map<String, Double> next = new LinkedHashMap<>(parameters);
    values.forEach(
        (name, value) -> {
          if (next.put(name, value) == null) {
            throw new InputException(
                "The model has no parameter '"
                    + name
                    + "'."
                    + (states().contains(name)
                        ? " That is a state: give the model's builder initial(\"%s\", ...), or start the run with from(...)."
                            .formatted(name)
                        : Names.suggest(name, parameters.keySet())));
          } else if (!Double.isFinite(value)) {
            throw new InputException(
                "The parameter " + name + " is " + value + ". Give it a finite number.");
          }
        });
    boolean retimed = !Collections.disjoint(structure.timing, values.keySet());
    Definition changed = new Definition(structure, next, retimed ? null : form);
    // Measured forcings are stretched over the period, so they follow it.
    // And whether a crossing is regular can depend on the values.
    return retimed && structure.measured
            || !new JumpTimes(equations(), next).jumps().equals(jumps())
        ? changed.draft().resolve()
        : changed;
  }

  /**
   * The model for a run that is at x at the time t0. It is this one, unless a clock among the
   * states times some jumps and x sets that clock otherwise than the model's own schedule does.
   */
  public Definition startedAt(double t0, double[] x) {
    if (jumps().equals(equations().jumps())) {
      return this;
    }
    Draft draft = draft().with(Entry.of(Kind.START, "t", Expr.number(t0), ""));
    for (String clock : new JumpTimes(equations(), parameters).clocks()) {
      draft =
          draft.with(Entry.of(Kind.INITIAL, clock, Expr.number(x[states().indexOf(clock)]), ""));
    }
    Definition started = draft.resolve();
    return JumpTimes.agree(jumps(), started.jumps(), t0, parameters) ? this : started;
  }

  /**
   * The doses and resets, in the order in which those of one moment are applied. A crossing that
   * can be shown to come at regular times is given as regular.
   */
  public List<Jump> jumps() {
    return structure.jumps;
  }

  /**
   * Refuses a model with jumps on behalf of something, such as "The series", that needs a field.
   */
  public void requireNoJumps(String what) {
    if (!jumps().isEmpty()) {
      throw new InputException(
          "%s cannot take %s, since a jump is no part of the field. Ask for an accuracy instead of an order: the envelope and the direct solver take jumps."
              .formatted(what, equations().jumps().get(0).describe()));
    }
  }

  /** The time at which the initial values hold. */
  public double start() {
    return equations().start();
  }

  /** The size named for each state; NaN where it is to be found. */
  public double[] scales() {
    Map<String, Expr> named = equations().scales();
    return states().stream()
        .map(named::get)
        .mapToDouble(scale -> scale == null ? Double.NaN : Evaluator.value(scale, parameters))
        .toArray();
  }

  /** The model as written, with the present values of the parameters. */
  public Draft draft() {
    Draft draft = structure.draft;
    for (Entry entry : draft.entries(Kind.PARAMETER)) {
      double value = Evaluator.value(Expr.symbol(entry.name()), parameters);
      if (value != Evaluator.value(entry.formula(), Map.of())) {
        draft =
            draft.with(Entry.of(Kind.PARAMETER, entry.name(), Expr.number(value), entry.origin()));
      }
    }
    return draft;
  }

  /** Resolves the names in a further formula, such as a frame's frequency. */
  public Expr resolve(Entry entry) {
    Map<String, Expr> curves = equations().forcings();
    List<Entry> entries =
        structure.draft.entries().stream()
            .map(
                e ->
                    e.samples() == null
                        ? e
                        : Entry.of(
                            e.kind(),
                            e.name(),
                            Objects.requireNonNull(curves.get(e.name())),
                            e.origin()))
            .toList();
    return new Resolver(entries, equations().time()).resolve(entry);
  }

  public String name() {
    return structure.draft.name();
  }

  public List<String> states() {
    return structure.equations.states();
  }

  public Equations equations() {
    return structure.equations;
  }

  public @Nullable Change change() {
    return structure.change;
  }

  public Map<String, Double> parameters() {
    return parameters;
  }

  /** The parameters' values in their order, as compiled code takes them. */
  public double[] values() {
    return parameters.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Throws if the period is neither named nor evident. */
  public StandardForm form() {
    return form.get();
  }

  public double period() {
    return Evaluator.value(form().period(), parameters);
  }

  /**
   * This model, with the period of its fastest cycles named if it has none for having two time
   * scales, or a trend beside its cycle.
   */
  public Definition withFastPeriod() {
    if (equations().period() != null || !Double.isNaN(periodOrNaN())) {
      return this;
    }
    Expr fast = fastPeriod();
    if (fast == null) {
      return this;
    }
    Supplier<Definition> maker = () -> draft().with(Entry.of(Kind.PERIOD, "t", fast, "")).resolve();
    Definition named = shared(List.of(Kind.PERIOD, fast), Definition.class, maker).with(parameters);
    // Measured forcings follow the period, and must not be stretched by a guess.
    boolean same = named.equations().rates().equals(equations().rates());
    return same && !Double.isNaN(named.periodOrNaN()) ? named : this;
  }

  private @Nullable Expr fastPeriod() {
    List<Expr> timed = new ArrayList<>(equations().rates());
    timed.addAll(new JumpTimes(equations(), parameters).formulas());
    return new Periods(timed, parameters).fast();
  }

  /** The period, or else that of the fastest cycles; NaN for a model without any. */
  public double fastPeriodOrNaN() {
    double period = periodOrNaN();
    Expr fast = Double.isNaN(period) ? fastPeriod() : null;
    return fast == null ? period : Evaluator.value(fast, parameters);
  }

  /** The period, or NaN for a model that has none. */
  public double periodOrNaN() {
    try {
      return period();
    } catch (InputException e) {
      return Double.NaN;
    }
  }

  /** Whether some measurements do not repeat. */
  public boolean hasRecords() {
    return structure.measured
        && structure.draft.entries(Kind.FORCING).stream()
            .map(Entry::samples)
            .anyMatch(samples -> samples != null && samples.isRecord());
  }

  /** What the user should be told about how the file and the measured forcings were read. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(fileWarnings());
    for (Entry entry :
        structure.measured ? structure.draft.entries(Kind.FORCING) : List.<Entry>of()) {
      Samples samples = entry.samples();
      if (samples != null) {
        samples
            .onto(equations().time())
            .warnings()
            .forEach(w -> warnings.add("Forcing " + entry.name() + ": " + w));
      }
    }
    return warnings;
  }

  /** The initial values, all of which must have been given. */
  public double[] initial() {
    Map<String, Expr> given = equations().initial();
    List<String> missing = states().stream().filter(state -> !given.containsKey(state)).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "No initial value for "
              + Names.list(missing)
              + ". Give the model initial(...), or start the run with from(...).");
    }
    return states().stream().mapToDouble(this::initial).toArray();
  }

  /** As in XPPAUT, a state without an initial value starts at zero. */
  public double initial(String state) {
    return Evaluator.value(equations().initial().getOrDefault(state, Expr.ZERO), parameters);
  }

  /** One object for the key, shared by all the models that differ from this one in values only. */
  public <T> T shared(Object key, Class<T> type, Supplier<T> maker) {
    return type.cast(structure.compiled.computeIfAbsent(key, unused -> maker.get()));
  }

  /** The place of a state among the states, which must have it. */
  public static int indexOf(String state, List<String> states) {
    if (!states.contains(state)) {
      throw new InputException("There is no state '" + state + "'." + Names.suggest(state, states));
    }
    return states.indexOf(state);
  }

  /** Returns a copy of a point after checking that it has one finite value for each name. */
  public static double[] point(String what, double[] values, List<String> names) {
    if (values.length != names.size()) {
      throw new InputException(
          what
              + " has "
              + values.length
              + " value(s), but there are "
              + names.size()
              + " states. Give one for each of "
              + Names.list(names)
              + ".");
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new InputException(
            what + " has " + names.get(i) + " = " + values[i] + ". Give a finite number.");
      }
    }
    return values.clone();
  }
}
