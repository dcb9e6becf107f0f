package org.lieavg.internal.series.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.series.derive.Separation;
import org.lieavg.internal.series.derive.ToneSeries;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.internal.symbolic.time.HarmonicRing;
import org.lieavg.internal.symbolic.time.Periods;
import org.lieavg.internal.symbolic.time.TorusRing;

/**
 * A request looked into: which parameters can stay symbolic, and which ring of functions serves.
 */
final class FormulaPlan {
  final FormulaRequest request;

  /** The parameters that stay symbols, in the model's order, with their values. */
  final Map<String, Double> open = new LinkedHashMap<>();

  final List<String> notes = new ArrayList<>();

  /** The model in its frame's variables. */
  final StandardForm plain;

  /** Whether it has several frequencies that share no period. */
  final boolean tones;

  final boolean trigonometric;
  final Mode mode;

  /** Where in the parameters the formulas hold. */
  final Conditions ofField;

  final Conditions ofCorrectors;

  private final Map<String, Double> values;
  private final Set<String> symbols;
  private final Set<String> shaping;
  private final StandardForm form;
  private final boolean prunes;
  private final Map<String, PowerWeights> weights = new ConcurrentHashMap<>();

  /** The powers to keep, if not all. */
  final @Nullable PowerCut cut;

  /** The plan, at the order that the request names or needs. */
  static FormulaPlan of(FormulaRequest request) {
    FormulaPlan plan = new FormulaPlan(request);
    PowerCut cut = plan.cut;
    if (cut == null || !request.complete()) {
      return plan;
    }
    int order = plan.weights(cut.parameter()).orderFor(cut.power());
    Truncation given = request.truncation();
    return order == given.order() ? plan : new FormulaPlan(request.at(given.withOrder(order)));
  }

  private FormulaPlan(FormulaRequest request) {
    this.request = request;
    Definition model = request.model();
    model.requireNoJumps("The series");
    StandardForm torus = ToneSeries.form(model);
    tones = torus != null;
    plain = torus != null ? torus : model.form();
    values = new HashMap<>(model.parameters());
    values.put(FrequencySymbol.NAME, Evaluator.value(FrequencySymbol.of(plain), values));
    Set<String> wanted = new HashSet<>(request.wanted());
    wanted.add(FrequencySymbol.NAME);
    Mode arithmetic = request.decimal() ? Mode.DECIMAL : Mode.EXACT;
    Function<StandardForm, Separation> separate =
        candidate ->
            tones
                ? ToneSeries.separate(candidate, values, wanted, arithmetic)
                : Separation.of(
                    candidate,
                    values,
                    wanted,
                    arithmetic,
                    FrequencySymbol.TURN,
                    request.truncation().depth());
    StandardForm chosen =
        separable(
            !tones && FrequencySymbol.isCompound(plain)
                ? FrequencySymbol.named(plain, model.parameters())
                : plain);
    Separation separation = separate.apply(chosen);
    if (!separation.open().contains(FrequencySymbol.NAME) || separation.pieces() != null) {
      chosen = separable(plain);
      separation = separate.apply(chosen);
    }
    form = chosen;
    symbols = separation.open();
    shaping =
        tones
            ? new TorusRing(separation.timeFactors(), separation.normal(), values, 0, 1).detuning()
            : separation.shaping();
    ofField = separation.conditions(false);
    ofCorrectors = separation.conditions(true);
    if (!separation.separates()) {
      throw mixedTerm(plain);
    }
    request.truncation().requireSmooth(plain);
    HarmonicRing ring = new HarmonicRing();
    trigonometric =
        tones || separation.timeFactors().stream().allMatch(factor -> ring.element(factor) != null);
    mode = trigonometric || separation.pieces() != null ? arithmetic : Mode.DECIMAL;
    List<String> fixed = new ArrayList<>();
    model
        .parameters()
        .forEach(
            (name, value) -> {
              if (symbols.contains(name)) {
                open.put(name, value);
              } else if (wanted.contains(name)) {
                fixed.add(name + " = " + Printer.number(value));
              }
            });
    if (!fixed.isEmpty()) {
      notes.add(
          "These formulas hold for "
              + Names.list(fixed)
              + " only: a parameter cannot stay symbolic if it sets the ratio of two frequencies, or shapes"
              + " a forcing that is neither piecewise polynomial nor, at order 1, a modulated phase.");
    }
    if (!tones && plain.clock() && model.equations().period() == null) {
      notes.addAll(new Periods(model.equations().rates(), values).beats(model.period()));
    }
    String small = request.small();
    if (small != null && !open.containsKey(small)) {
      throw new InputException(
          small
              + " is not symbolic in these formulas, so they cannot be truncated in it. "
              + (notes.isEmpty() ? "Name it in symbolic(...)." : notes.get(0)));
    }
    cut =
        small == null
            ? null
            : new PowerCut(small, request.degree(), request.complete() ? weights(small).sign() : 1);
    prunes = cut != null && canPrune(cut);
  }

  /** Which powers of a symbolic parameter each order can reach. */
  PowerWeights weights(String parameter) {
    return weights.computeIfAbsent(
        parameter,
        key -> {
          if (shaping.contains(parameter)) {
            return PowerWeights.none(
                parameter,
                parameter
                    + " shapes the forcing, or sets the ratio of two frequencies. Choose a parameter that multiplies it, or the period.");
          }

          List<Expr> scaled =
              plain.rates().stream()
                  .map(rate -> fixed(Exprs.multiply(plain.period(), rate)))
                  .toList();
          List<Expr> frequency = List.of(fixed(FrequencySymbol.of(plain)));
          return PowerWeights.of(
              ClosedForm.of(plain.states(), scaled, Mode.EXACT),
              ClosedForm.of(List.of(), frequency, Mode.EXACT),
              values,
              parameter,
              request.degree() < 0 ? -1 : 1);
        });
  }

  /** The form, or its series in the small parameter if time and a state meet in a function. */
  private StandardForm separable(StandardForm given) {
    String small = request.small();
    if (small == null || Periods.rates(given.rates()).contains(small) || mixed(given) == null) {
      return given;
    }
    PowerSeries powers = new PowerSeries(small);
    ClosedForm series =
        powers.upTo(
            ClosedForm.of(given.states(), given.rates(), Mode.EXACT),
            Math.max(0, request.degree()));
    // A negative power would bring back the terms that were dropped.
    return powers.hasNegativePower(series)
        ? given
        : new StandardForm(given.states(), series.formulas(), given.period(), given.clock());
  }

  private static @Nullable String mixed(StandardForm form) {
    NormalForm normal = new NormalForm(new Atoms(form.states()), Mode.EXACT);
    return Separation.mixed(
        normal.atoms(), form.rates().stream().map(Separation.parting(normal)).toList());
  }

  static InputException mixedTerm(StandardForm form) {
    return new InputException(
        "This model has no closed formulas: "
            + Objects.requireNonNullElse(mixed(form), "a term")
            + " is not a function of time multiplied by a"
            + " function of the states. It can still be averaged numerically; if that term holds a small"
            + " parameter, truncate(...) in it gives the averaged system as a series.");
  }

  /** High powers can be dropped along the way unless a negative power could bring them back. */
  private boolean canPrune(PowerCut cut) {
    List<Expr> inputs =
        Stream.concat(plain.rates().stream(), Stream.of(plain.period())).map(this::fixed).toList();
    return cut.sign() > 0
        && !shaping.contains(cut.parameter())
        && !new PowerSeries(cut.parameter())
            .hasNegativePower(ClosedForm.of(plain.states(), inputs, mode));
  }

  /** The formula with values in place of the parameters that are not symbolic. */
  Expr fixed(Expr e) {
    return e.rewrite(
        node ->
            node.op() == Op.SYMBOL
                    && values.containsKey(node.name())
                    && !symbols.contains(node.name())
                ? Expr.number(Evaluator.value(node, values))
                : node);
  }

  /** 2π/T, in the symbols of the derivation. */
  Expr frequency() {
    return fixed(FrequencySymbol.of(form));
  }

  /** A new separation, with a phase that runs to 2π for harmonics and to 1 otherwise. */
  Separation separate() {
    Separation separation =
        tones
            ? ToneSeries.separate(form, values, symbols, mode)
            : Separation.of(
                form,
                values,
                symbols,
                mode,
                trigonometric ? FrequencySymbol.TURN : Expr.ONE,
                request.truncation().depth());
    if (prunes) {
      separation
          .normal()
          .atoms()
          .truncate(
              List.of(Objects.requireNonNull(request.small())),
              (int) Math.max(0, request.degree()));
    }
    return separation;
  }

  /** A result of the derivation in the user's symbols, truncated as asked. */
  ClosedForm finish(ClosedForm raw) {
    Map<String, Expr> frequency = Map.of(FrequencySymbol.NAME, fixed(FrequencySymbol.of(plain)));
    ClosedForm result =
        !form.period().symbols().contains(FrequencySymbol.NAME)
            ? raw
            : raw.replace(m -> raw.expr(m).substitute(frequency));
    if (result.components().stream()
        .flatMap(p -> p.terms().stream())
        .anyMatch(term -> !Double.isFinite(term.coefficient().doubleValue()))) {
      throw new ComputationException(
          "A coefficient of the formulas is infinite or undefined. Check for a division by a parameter that is zero, or rescale the model.");
    }
    return cut == null ? result : new PowerSeries(cut.parameter()).within(result, cut);
  }
}
