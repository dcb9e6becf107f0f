package org.lieavg.internal.series.derive;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Periods;

/**
 * A model with its expansion. It picks the way to derive, and reuses what it can when values
 * change.
 */
public final class Averaged {
  /**
   * A derivation, and the model whose values it has built in for the parameters that are not open.
   *
   * @param slowAngles the small divisors of tones that share no period; null for a periodic model
   */
  private record Derived(
      Definition model,
      StandardForm form,
      Expansion expansion,
      Supplier<Expansion> unexpanded,
      Conditions conditions,
      @Nullable List<String> slowAngles) {
    boolean serves(Definition other) {
      // The frequencies of tones are never open, so their form cannot have changed.
      return (slowAngles != null
              || !Double.isNaN(other.periodOrNaN())
                  && (other.form() == form || other.form().equals(form)))
          && conditions.holdAt(other.parameters())
          && other.parameters().entrySet().stream()
              .allMatch(
                  e ->
                      expansion.open().contains(e.getKey())
                          || e.getValue().equals(model.parameters().get(e.getKey())));
    }
  }

  private static final class Kept {
    volatile @Nullable Averaged last;
  }

  /** Beyond this order, open ends of a pulse cost more than a hundred derivations with numbers. */
  private static final int MAX_SHAPED = 6;

  private final Definition model;
  private final Truncation truncation;
  private final Derived derived;
  private final Set<String> varied;
  private final boolean prefersTones;

  /** The last derivation for each set of varied parameters, shared by all the variants. */
  private final Map<Set<String>, Derived> variants;

  private Averaged(
      Definition model,
      Truncation truncation,
      Derived derived,
      Set<String> varied,
      boolean prefersTones,
      Map<Set<String>, Derived> variants) {
    this.prefersTones = prefersTones;
    this.model = model;
    this.truncation = truncation;
    this.derived = derived;
    this.varied = varied;
    this.variants = variants;
  }

  public static Averaged of(Definition model, Truncation truncation) {
    return of(model, truncation, Set.of());
  }

  /** With some parameters left open from the start, so that changing them derives nothing. */
  public static Averaged of(Definition model, Truncation truncation, Set<String> open) {
    return of(model, truncation, open, false);
  }

  /** Over the tones themselves, also where a drifting period would do, as it does for 1 : √3. */
  public static Averaged preferringTones(Definition model, Truncation truncation) {
    return of(model, truncation, Set.of(), true);
  }

  private static Averaged of(
      Definition model, Truncation truncation, Set<String> open, boolean tones) {
    return new Averaged(
        model,
        truncation,
        derive(model, truncation, open, tones),
        open,
        tones,
        new ConcurrentHashMap<>());
  }

  /** The system that is kept with the model, and with its variants of other parameter values. */
  public static Averaged kept(Definition model, Truncation truncation) {
    Kept kept = model.shared(truncation, Kept.class, Kept::new);
    Averaged last = kept.last;
    Map<String, Double> changed = new HashMap<>(model.parameters());
    changed.entrySet().removeAll(last == null ? Set.of() : last.model.parameters().entrySet());
    last = last == null ? of(model, truncation) : changed.isEmpty() ? last : last.with(changed);
    kept.last = last;
    return last;
  }

  /** Whether the field is a sum of functions of time multiplied by functions of the states. */
  public static boolean separates(Definition model) {
    return separate(model, Set.of(), 0).separates();
  }

  private static Separation separate(Definition model, Set<String> open, int equations) {
    return Separation.of(
        model.form(), model.parameters(), open, NormalForm.Mode.DECIMAL, Expr.ONE, equations);
  }

  /** By Taylor polynomials whatever the field: cheap to derive for few states, slow to evaluate. */
  public static Expansion.Bound pointwise(Definition model, Truncation truncation) {
    return new TaylorExpansion(model.form(), truncation, List.copyOf(model.parameters().keySet()))
        .bind(model, 0);
  }

  private static Derived derive(
      Definition model, Truncation truncation, Set<String> open, boolean prefersTones) {
    model.requireNoJumps("The series");
    StandardForm tones =
        prefersTones || Double.isNaN(model.periodOrNaN()) ? ToneSeries.form(model) : null;
    if (tones != null) {
      return overTones(model, tones, truncation, open);
    }
    StandardForm form = model.form();
    truncation.requireSmooth(form);
    List<String> names = List.copyOf(model.parameters().keySet());
    Supplier<Expansion> taylor =
        Suppliers.memoize(() -> new TaylorExpansion(form, truncation, names));
    Separation separation =
        separate(model, open, truncation.depth() <= MAX_SHAPED ? truncation.depth() : 0);
    return new Derived(
        model,
        form,
        separation.separates()
            ? new SeparatedExpansion<>(
                Derivation.of(separation, truncation),
                form.period(),
                separation.open(),
                truncation,
                names)
            : taylor.get(),
        taylor,
        separation.conditions(true),
        null);
  }

  private static Derived overTones(
      Definition model, StandardForm form, Truncation truncation, Set<String> varied) {
    truncation.requireSmooth(form);
    Set<String> open = Set.copyOf(Sets.difference(varied, Periods.rates(form.rates())));
    Separation separation =
        ToneSeries.separate(form, model.parameters(), open, NormalForm.Mode.DECIMAL);
    ToneSeries series = ToneSeries.of(model, form, separation, truncation);
    List<String> slow = series.slowAngles();
    if (!slow.isEmpty() && !form.clock()) {
      // The averaged system stays autonomous, with a clock to turn its slow angles.
      return overTones(model, form.withClock(model.parameters()), truncation, varied);
    }
    Expr slowTime = form.clock() ? Expr.symbol(Iterables.getLast(form.states())) : Expr.TIME;
    Expansion expansion =
        new SeparatedExpansion<>(
            Derivation.closed(series.algebra(), series.equations(), series.ring().reader(slowTime)),
            form.period(),
            open,
            truncation,
            List.copyOf(model.parameters().keySet()));
    return new Derived(model, form, expansion, () -> expansion, Conditions.NONE, slow);
  }

  /**
   * The system at other values. The first change of a parameter derives again with it left open,
   * and later ones only bind; a parameter that {@link Separation} cannot keep open needs a
   * derivation for each value.
   */
  public Averaged with(Map<String, Double> values) {
    Definition next = model.with(values);
    Set<String> open = new HashSet<>(varied);
    open.addAll(values.keySet());
    if (derived.expansion.open().containsAll(open) && derived.serves(next)) {
      return new Averaged(next, truncation, derived, open, prefersTones, variants);
    }
    Derived known =
        variants.computeIfAbsent(open, key -> derive(next, truncation, open, prefersTones));
    if (!known.serves(next)) {
      known = derive(next, truncation, open, prefersTones);
      variants.put(open, known);
    }
    return new Averaged(next, truncation, known, open, prefersTones, variants);
  }

  public Definition model() {
    return model;
  }

  /** The system that was averaged. */
  public StandardForm form() {
    return derived.form;
  }

  /** Whether it is averaged over several frequencies that share no period. */
  public boolean hasTones() {
    return derived.slowAngles != null;
  }

  /** The period, or the longest cycle of the tones. */
  public double cycle() {
    return Evaluator.value(derived.form.period(), model.parameters());
  }

  /** Names each small divisor whose harmonic stays in the averaged system. */
  public List<String> slowAngles() {
    return derived.slowAngles == null ? List.of() : derived.slowAngles;
  }

  /** The same kind of system, of so many more orders. */
  public Averaged higher(int more) {
    int order = truncation.order() + more;
    Truncation higher = new Truncation(order, order, truncation.stroboscopic());
    return Double.isNaN(model.periodOrNaN())
        ? kept(model, higher)
        : of(model, higher, Set.of(), prefersTones);
  }

  public Truncation truncation() {
    return truncation;
  }

  public long size() {
    return derived.expansion.size();
  }

  /** The functions for use near a point of the averaged system, on one thread. */
  public Expansion.Bound bind(double[] near) {
    return bind(near, 0);
  }

  /** The same, for a run that allows this relative error. */
  public Expansion.Bound bind(double[] near, double tolerance) {
    Expansion.Bound bound = derived.expansion.bind(model, tolerance);
    return bound.cancels(near) ? derived.unexpanded.get().bind(model, tolerance) : bound;
  }
}
