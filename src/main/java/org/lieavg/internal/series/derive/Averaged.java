package org.lieavg.internal.series.derive;

import com.google.common.base.Suppliers;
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
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * A model with its expansion. It picks the way to derive, and reuses what it can when values
 * change.
 */
public final class Averaged {
  /**
   * A derivation, and the model whose values it has built in for the parameters that are not open.
   */
  private record Derived(
      Definition model,
      Expansion expansion,
      Supplier<Expansion> unexpanded,
      Conditions conditions) {
    boolean serves(Definition other) {
      return (other.form() == model.form() || other.form().equals(model.form()))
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

  /** The last derivation for each set of varied parameters, shared by all the variants. */
  private final Map<Set<String>, Derived> variants;

  private Averaged(
      Definition model,
      Truncation truncation,
      Derived derived,
      Set<String> varied,
      Map<Set<String>, Derived> variants) {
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
    return new Averaged(
        model, truncation, derive(model, truncation, open), open, new ConcurrentHashMap<>());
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

  private static Derived derive(Definition model, Truncation truncation, Set<String> open) {
    model.requireNoJumps("The series");
    StandardForm form = model.form();
    truncation.requireSmooth(form);
    List<String> names = List.copyOf(model.parameters().keySet());
    Supplier<Expansion> taylor =
        Suppliers.memoize(() -> new TaylorExpansion(form, truncation, names));
    Separation separation =
        separate(model, open, truncation.depth() <= MAX_SHAPED ? truncation.depth() : 0);
    return new Derived(
        model,
        separation.separates()
            ? new SeparatedExpansion<>(
                Derivation.of(separation, truncation), separation.open(), truncation, names)
            : taylor.get(),
        taylor,
        separation.conditions(true));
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
      return new Averaged(next, truncation, derived, open, variants);
    }
    Derived known = variants.computeIfAbsent(open, key -> derive(next, truncation, open));
    if (!known.serves(next)) {
      known = derive(next, truncation, open);
      variants.put(open, known);
    }
    return new Averaged(next, truncation, known, open, variants);
  }

  public Definition model() {
    return model;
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
