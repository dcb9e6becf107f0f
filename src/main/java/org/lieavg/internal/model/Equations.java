package org.lieavg.internal.model;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.samples.ModelTime;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Periods;

/**
 * A model's formulas in the user's variables, in which only t, pi, states and parameters remain.
 *
 * @param initial the initial values that were given, as formulas in the parameters
 * @param period the period if the user named one
 * @param jumps as they were written; {@link Definition#jumps} has them as they are run
 * @param start the time at which the initial values hold
 * @param scales the sizes that were named, as formulas in the parameters
 * @param time what the measurements were laid onto, if there are any
 */
public record Equations(
    List<String> states,
    List<Expr> rates,
    Map<String, Expr> outputs,
    Map<String, Expr> forcings,
    Map<String, Expr> initial,
    Map<String, String> units,
    @Nullable Expr period,
    List<Jump> jumps,
    double start,
    Map<String, Expr> scales,
    Mechanism mechanism,
    ModelTime time) {

  public static final int MAX_STATES = 100_000;

  static Equations of(List<Entry> entries, Map<String, Double> parameters) {
    requireDefined(select(entries, Kind.UNDEFINED));
    Resolver seeking =
        new Resolver(entries, MeasuredForcings.time(entries, Double.POSITIVE_INFINITY));
    Expr declared = null;
    for (Entry entry : select(entries, Kind.PERIOD)) {
      declared = constant(seeking, entry, parameters);
      if (!(Evaluator.value(declared, parameters) > 0)) {
        throw entry.error("the period is " + declared + ", which is not positive. Correct it.");
      }
    }
    Resolver resolver = seeking;
    if (entries.stream().anyMatch(entry -> entry.samples() != null)) {
      Expr period = declared;
      if (period == null) {
        Equations unmeasured = collect(entries, seeking, parameters, null);
        List<Expr> rest = new ArrayList<>(unmeasured.rates);
        rest.addAll(new JumpTimes(unmeasured, parameters).formulas());
        period = new Periods(rest, parameters).find();
      }
      resolver =
          new Resolver(
              entries,
              MeasuredForcings.time(
                  entries, period == null ? Double.NaN : Evaluator.value(period, parameters)));
    }
    return collect(entries, resolver, parameters, declared);
  }

  private static void requireDefined(List<Entry> undefined) {
    if (!undefined.isEmpty()) {
      Entry first = undefined.get(0);
      List<String> others = undefined.stream().skip(1).map(Entry::name).toList();
      throw first.error(
          first.arguments().get(0)
              + ". Supply it with --set %1$s=FORMULA or --forcing %1$s=FILE; with parameter, define,"
                  .formatted(first.name())
              + " function or forcing on KppFile.builder(file); or in the file, as a comment"
              + " {lieavg: %s = formula}.".formatted(first.name())
              + (others.isEmpty() ? "" : " Also needed: " + Names.list(others) + "."));
    }
  }

  private static Equations collect(
      List<Entry> entries,
      Resolver resolver,
      Map<String, Double> parameters,
      @Nullable Expr period) {
    Map<String, Expr> rates = new LinkedHashMap<>();
    select(entries, Kind.EQUATION).forEach(e -> rates.put(e.name(), resolver.resolve(e)));
    if (rates.isEmpty() || rates.size() > MAX_STATES) {
      throw new InputException(
          "The model has "
              + rates.size()
              + " equations. Give it between 1 and "
              + MAX_STATES
              + ".");
    }
    Mechanism mechanism = Mechanism.of(entries, rates, resolver::resolve);
    rates.putAll(mechanism.equations());
    Supplier<Set<String>> names = Suppliers.memoize(() -> namesIn(entries));
    Map<String, Expr> outputs = new LinkedHashMap<>();
    Map<String, Expr> forcings = new LinkedHashMap<>();
    Map<String, Expr> initial = new LinkedHashMap<>();
    Map<String, String> units = new LinkedHashMap<>();
    Map<String, Expr> scales = new LinkedHashMap<>();
    List<Jump> jumps = new ArrayList<>();
    EventOrder.Resolution events = null;
    double start = 0;
    for (Entry entry : entries) {
      switch (entry.kind()) {
        case QUANTITY, FUNCTION, FORCING -> {
          Expr formula = resolver.resolve(entry);
          if (entry.arguments().size() == 1 && isCalledAtTime(entry, entries)) {
            formula = formula.substitute(Map.of("#0", Expr.TIME));
          }
          boolean timeOnly = unknowns(formula, parameters).equals(List.of("t"));
          if (timeOnly || entry.kind() == Kind.FORCING && unknowns(formula, parameters).isEmpty()) {
            forcings.put(entry.name(), formula);
          }
        }
        case OUTPUT -> {
          Resolver.checkName(entry, entry.name());
          if (rates.containsKey(entry.name())) {
            throw entry.error(entry.describe() + " has the name of a state. Rename it.");
          }
          outputs.put(entry.name(), resolver.resolve(entry));
        }
        case INITIAL -> {
          requireKnown(entry, rates.keySet());
          initial.put(entry.name(), constant(resolver, entry, parameters));
        }
        case JUMP -> {
          Jump jump = jump(resolver, entry, rates.keySet(), parameters);
          EventOrder order = jump.order();
          if (order != null && events == null) {
            events =
                new EventOrder.Resolution(entries, resolver, rates.keySet(), order.parameters());
          }
          jumps.add(order == null || events == null ? jump : events.of(entry, jump.trigger()));
        }
        case START -> start = Evaluator.value(constant(resolver, entry, Map.of()), Map.of());
        case SCALE -> {
          requireKnown(entry, rates.keySet());
          Expr scale = constant(resolver, entry, parameters);
          if (!(Evaluator.value(scale, parameters) > 0)) {
            throw entry.error(entry.describe() + " is " + scale + ". Give a positive size.");
          }
          scales.put(entry.name(), scale);
        }
        case UNIT -> {
          requireKnown(entry, names.get());
          units.put(entry.name(), entry.arguments().get(0));
        }
        default -> {}
      }
    }
    return new Equations(
        List.copyOf(rates.keySet()),
        List.copyOf(rates.values()),
        Collections.unmodifiableMap(outputs),
        Collections.unmodifiableMap(forcings),
        Collections.unmodifiableMap(initial),
        Collections.unmodifiableMap(units),
        period,
        List.copyOf(jumps),
        start,
        Collections.unmodifiableMap(scales),
        mechanism,
        resolver.time);
  }

  private static Jump jump(
      Resolver resolver, Entry entry, Set<String> states, Map<String, Double> parameters) {
    Jump written = Objects.requireNonNull(entry.jump());
    for (String name : written.assignments().keySet()) {
      if (!states.contains(name)) {
        throw entry.error(
            "%s changes '%s', which is not a state.%s"
                .formatted(
                    entry.describe(),
                    name,
                    parameters.containsKey(name)
                        ? " Make it a state with the rate 0."
                        : Names.suggest(name, states)));
      }
    }
    Jump jump = written.map(name -> name, formula -> resolver.resolve(entry.with(formula)));
    if (jump.trigger() instanceof Trigger.Regular times) {
      for (Expr formula : times.formulas()) {
        if (!unknowns(formula, parameters).isEmpty()) {
          throw entry.error(
              "the times of %s depend on %s. Use numbers and parameters only, or a condition."
                  .formatted(entry.describe(), Names.list(unknowns(formula, parameters))));
        }
      }
    }
    return jump;
  }

  private static boolean isCalledAtTime(Entry function, List<Entry> entries) {
    Expr call = Expr.apply(function.name(), List.of(Expr.TIME));
    return entries.stream()
        .anyMatch(e -> e.formula().hasTime() && e.formula().nodes().contains(call));
  }

  private static Set<String> namesIn(List<Entry> entries) {
    Set<String> names = new LinkedHashSet<>(List.of("t"));
    entries.stream().filter(e -> e.kind() != Kind.UNIT).forEach(e -> names.add(e.name()));
    return names;
  }

  private static void requireKnown(Entry entry, Set<String> known) {
    if (!known.contains(entry.name())) {
      throw entry.error(
          entry.describe()
              + " is given, but the model has no '"
              + entry.name()
              + "' to take it."
              + Names.suggest(entry.name(), known));
    }
  }

  private static List<String> unknowns(Expr formula, Map<String, Double> parameters) {
    List<String> names = new ArrayList<>(formula.symbols());
    names.removeIf(name -> name.equals("pi") || parameters.containsKey(name));
    return names;
  }

  private static Expr constant(Resolver resolver, Entry entry, Map<String, Double> parameters) {
    Expr formula = resolver.resolve(entry);
    List<String> unknowns = unknowns(formula, parameters);
    if (!unknowns.isEmpty()) {
      throw entry.error(
          entry.describe()
              + " depends on "
              + Names.list(unknowns)
              + ". Use numbers and parameters only.");
    } else if (!Double.isFinite(Evaluator.value(formula, parameters))) {
      throw entry.error(entry.describe() + " is not a finite number. Correct it.");
    }
    return formula;
  }

  private static List<Entry> select(List<Entry> entries, Kind kind) {
    return entries.stream().filter(entry -> entry.kind() == kind).toList();
  }
}
