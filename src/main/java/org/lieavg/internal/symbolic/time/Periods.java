package org.lieavg.internal.symbolic.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;

/** Finds the period of some formulas, and tells the time that repeats from the time that drifts. */
public final class Periods {
  /** The common period may be this many times the longest one seen. */
  private static final int MAX_MULTIPLE = 12;

  /** Periods further apart than this, like a day and a year, are two time scales. */
  private static final double MAX_GAP = 20;

  /** A cycle is slow only if it lasts at least this many periods. */
  private static final double MIN_SLOW = 4;

  private static final double ROUNDED = 2e-3;

  private static final String ADVICE =
      " Name the period to average over, with period(...) or --period; slower cycles are kept.";

  private final List<Expr> formulas;
  private final Map<String, Double> parameters;
  private final List<Carrier> carriers;

  public Periods(List<Expr> formulas, Map<String, Double> parameters) {
    this.formulas = formulas;
    this.parameters = parameters;
    this.carriers = Carrier.in(formulas, parameters);
    carriers.sort(Comparator.comparingDouble(Carrier::period));
  }

  /** The symbols that say how fast time runs, and so can change the period: w in sin(w*t). */
  public static Set<String> rates(List<Expr> formulas) {
    Set<String> names = new HashSet<>();
    for (Expr formula : formulas) {
      Set<Expr> growing = Collections.newSetFromMap(new IdentityHashMap<>());
      for (Expr node : formula.hasTime() ? formula.nodes() : List.<Expr>of()) {
        boolean fed = node.args().stream().anyMatch(growing::contains);
        if (node.equals(Expr.TIME)
            || fed && (Carrier.isLinear(node) || Carrier.isStaircase(node))) {
          growing.add(node);
        }
        if (fed && node.op() != Expr.Op.SUM) {
          node.args().stream().filter(a -> !a.hasTime()).forEach(a -> names.addAll(a.symbols()));
        }
      }
    }
    return names;
  }

  /** The period as a formula in the parameters, or null if it is not plain from the formulas. */
  public @Nullable Expr find() {
    if (!carriers.isEmpty() && !hasGap()) {
      Carrier longest = carriers.get(carriers.size() - 1);
      // Half periods count: abs(cos(t)) repeats after pi.
      for (int halves = 1; halves <= 2 * MAX_MULTIPLE; halves++) {
        if (formulas.stream()
            .allMatch(new Shift(longest.period() * halves / 2, parameters)::preserves)) {
          return multiple(longest, halves);
        }
      }
    }
    return null;
  }

  /** Whether there are two time scales. A staircase that only counts for another is none. */
  private boolean hasGap() {
    return belowGap() != null;
  }

  /** The longest cycle of the fastest time scale, as a formula; null if there is no cycle. */
  public @Nullable Expr fast() {
    return hasGap() || carriers.isEmpty()
        ? belowGap()
        : carriers.get(carriers.size() - 1).formula();
  }

  private @Nullable Expr belowGap() {
    List<Carrier> own =
        carriers.stream()
            .filter(c -> c.repeats() || carriers.stream().noneMatch(other -> other.counts(c)))
            .toList();
    return IntStream.range(1, own.size())
        .filter(i -> own.get(i).period() > MAX_GAP * own.get(i - 1).period())
        .mapToObj(i -> own.get(i - 1).formula())
        .findFirst()
        .orElse(null);
  }

  /**
   * The longest of cycles that share no period; null if they do, if they lie far apart, or if all
   * are close to harmonics of the longest.
   */
  public @Nullable Expr longestOfDistinctTones() {
    boolean close =
        carriers.stream().allMatch(c -> Tones.fits(c, carriers.get(carriers.size() - 1).period()));
    return close || hasGap() || find() != null ? null : fast();
  }

  /** Names each tone that beats against a harmonic of the period. */
  public List<String> beats(double period) {
    return carriers.stream()
        .filter(carrier -> Tones.fits(carrier, period) && Tones.drift(carrier, period) > 0)
        .map(
            carrier ->
                "%s is close to a harmonic of the period. Their divisor, %s, is small, so the beat stays in the averaged system as slow time."
                    .formatted(
                        Printer.brief(carrier.node()),
                        Printer.rounded(2 * Math.PI * Tones.drift(carrier, period) / period, 3)))
        .toList();
  }

  /** The shortest cycle in the formulas; infinite if they have none. */
  public double shortest() {
    return carriers.isEmpty() ? Double.POSITIVE_INFINITY : carriers.get(0).period();
  }

  /** Whether a formula in these parameters repeats with the period. */
  public static boolean repeats(Expr formula, double period, Map<String, Double> parameters) {
    return new Shift(period, parameters).preserves(formula);
  }

  /** As {@link #find}, or else the period of beating {@link Tones}; says why there is none. */
  public Expr require() {
    Expr period = find();
    period = period == null && !hasGap() ? Tones.period(carriers) : period;
    if (period != null) {
      return period;
    } else if (formulas.stream().noneMatch(Expr::hasTime)) {
      throw new InputException(
          "The equations do not depend on t, so there is no period to average over. For a free"
              + " oscillator use a rotating frame; otherwise solve directly, or name a period.");
    } else if (carriers.isEmpty()) {
      throw new InputException("No term of the equations is periodic in t." + ADVICE);
    }
    throw new InputException(
        "The equations have no single evident period. Periods seen: "
            + list(carriers)
            + "."
            + ADVICE);
  }

  /**
   * The declared period as a formula that follows the forcing's frequency, where there is one. A
   * number that is only the first digits of such a period, like 6.2832, stands for the exact one.
   */
  public Expr symbolic(Expr declared) {
    if (declared.symbols().stream().anyMatch(parameters::containsKey)) {
      return declared;
    }
    double period = Evaluator.value(declared, parameters);
    Expr rounded = declared;
    for (int i = carriers.size() - 1; i >= 0; i--) {
      double halves = 2 * period / carriers.get(i).period();
      if (Shift.isWhole(halves)) {
        return multiple(carriers.get(i), Math.round(halves));
      } else if (rounded == declared
          && halves > 0.5
          && Math.abs(halves - Math.rint(halves)) < ROUNDED) {
        rounded = multiple(carriers.get(i), Math.round(halves));
      }
    }
    return rounded;
  }

  /** The least multiple of a period over which the formulas repeat; the period itself if none. */
  public Expr multipleOf(Expr period) {
    double length = Evaluator.value(period, parameters);
    for (int k = 1; k <= MAX_MULTIPLE; k++) {
      if (formulas.stream().allMatch(new Shift(k * length, parameters)::preserves)) {
        return Exprs.multiply(Expr.number(k), period);
      }
    }
    return period;
  }

  private static Expr multiple(Carrier carrier, long halves) {
    return halves % 2 == 0
        ? Exprs.multiply(Expr.number(halves / 2.0), carrier.formula())
        : Exprs.divide(Exprs.multiply(Expr.number(halves), carrier.formula()), Expr.number(2));
  }

  /** The formulas with the clock in place of every t that does not repeat with the period. */
  public List<Expr> withClock(Expr period, Expr clock) {
    Splitter splitter = new Splitter(period, clock);
    return formulas.stream().map(formula -> splitter.split(formula, null)).toList();
  }

  private static String list(List<Carrier> carriers) {
    Map<String, Expr> distinct = new LinkedHashMap<>();
    carriers.forEach(c -> distinct.putIfAbsent(Printer.rounded(c.period(), 15), c.node()));
    return distinct.entrySet().stream()
        .limit(8)
        .map(entry -> entry.getKey() + " in " + Printer.brief(entry.getValue()))
        .collect(Collectors.joining("; "));
  }

  private final class Splitter {
    private final Expr formula;
    private final double period;
    private final Expr clock;
    private final Shift shift;
    private final Map<Expr, Expr> done = new IdentityHashMap<>();

    /** Beside an exact common period, one that nearly fits is a slip and not a carrier. */
    private final boolean beats = find() == null;

    Splitter(Expr formula, Expr clock) {
      this.formula = formula;
      this.period = Evaluator.value(formula, parameters);
      this.clock = clock;
      this.shift = new Shift(period, parameters);
    }

    /**
     * In a carrier's argument the linear t becomes the given time, whatever phase is added to it.
     */
    Expr split(Expr e, @Nullable Expr time) {
      if (shift.preserves(e)) {
        return e;
      } else if (e.equals(Expr.TIME)) {
        return time == null ? clock : time;
      } else if (time != null && (Carrier.isLinear(e) || time == clock && Carrier.isStaircase(e))) {
        return e.with(e.args().stream().map(arg -> split(arg, time)).toList());
      }
      Expr result = done.get(e);
      if (result == null) {
        result = node(e);
        done.put(e, result);
      }
      return result;
    }

    private Expr node(Expr e) {
      Carrier carrier = Carrier.of(e, parameters);
      Expr time;
      if (carrier == null) {
        time = null;
      } else if (carrier.period() >= MIN_SLOW * period) {
        time = clock;
      } else if (carrier.repeats()
          && Tones.fits(carrier, period)
          && (beats || Shift.isWhole(period / carrier.period()))) {
        time = Tones.time(carrier, formula, period, clock);
      } else {
        throw new InputException(
            "The period "
                + Printer.number(period)
                + " does not fit "
                + list(List.of(carrier)).replaceFirst(" in ", ", the period of ")
                + ", which neither divides it nor is slow beside it. Give a common period of the"
                + " forcing in full precision (a formula such as 2*pi/w will do), or solve directly.");
      }
      List<Expr> args = new ArrayList<>();
      for (Expr arg : e.args()) {
        args.add(split(arg, args.isEmpty() ? time : null));
      }
      return e.with(args);
    }
  }
}
