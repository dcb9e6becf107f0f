package org.lieavg.internal.series.formula;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.model.Typesetting;
import org.lieavg.internal.series.derive.Truncation;
import org.lieavg.internal.symbolic.algebra.Conditions;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Printer;

/** The formulas of one request, derived when first asked for. Safe to share between threads. */
public final class SymbolicExpansion {
  private final FormulaRequest request;
  private final Supplier<FormulaPlan> plan;
  private final Supplier<List<ClosedForm>> maps =
      Suppliers.memoize(() -> derive(FormulaTriangles::maps));
  private final Map<String, ClosedForm> known = new HashMap<>();
  private @Nullable FormulaTriangles<?> triangles;

  public SymbolicExpansion(FormulaRequest request) {
    this.request = request;
    this.plan = Suppliers.memoize(() -> FormulaPlan.of(request));
  }

  public FormulaRequest request() {
    return request;
  }

  /** The order that was named, or the one that the power needs. */
  public Truncation truncation() {
    return (request.complete() ? plan.get().request : request).truncation();
  }

  /** The parameters that are symbols, with their values in the model. */
  public Map<String, Double> parameters() {
    return Collections.unmodifiableMap(plan.get().open);
  }

  public List<String> notes() {
    return notes(plan.get().ofField, true);
  }

  private List<String> notes(Conditions conditions, boolean sum) {
    List<String> notes = new ArrayList<>(plan.get().notes);
    if (sum && plan.get().tones) {
      notes.addAll(derive(triangles -> triangles.slowAngles.get()));
    }
    if (!conditions.equals(Conditions.NONE)) {
      notes.add(
          (conditions.equals(plan.get().ofField) ? "These formulas" : "The correctors")
              + " hold while "
              + conditions
              + ".");
    }
    PowerCut cut = plan.get().cut;
    notes.addAll(cut == null ? List.of() : powers(sum).notes(cut.parameter()));
    return notes;
  }

  /** What is final in the sum over the orders, or else in one term of it. */
  private KnownPowers powers(boolean sum) {
    KnownPowers all =
        new KnownPowers(List.of(), truncation().order(), sum ? plan.get()::weights : null);
    PowerCut cut = plan.get().cut;
    return cut == null ? all : all.within(cut);
  }

  /** The model in its frame's variables. */
  public StandardForm form() {
    return plan.get().plain;
  }

  /** Whether the model has a period, and not several frequencies that share none. */
  public boolean isPeriodic() {
    return !plan.get().tones;
  }

  public boolean isExact() {
    return plan.get().mode == Mode.EXACT;
  }

  /** A formula of the model's, with values in place of the parameters that are not symbolic. */
  public Expr fixed(Expr e) {
    return plan.get().fixed(e);
  }

  /** Says what was derived. */
  public String title() {

    return request.model().name()
        + ", averaged to order "
        + truncation().order()
        + (truncation().stroboscopic() ? " in the stroboscopic gauge" : "")
        + (request.small() == null
            ? ""
            : (request.complete() ? ", complete through degree " : ", to degree ")
                + Printer.rounded(request.degree(), 6)
                + " in "
                + request.small());
  }

  /** The title and the notes. */
  public List<String> comments() {
    return Stream.concat(Stream.of(title()), notes(plan.get().ofCorrectors, true).stream())
        .toList();
  }

  /** The user's states that a frame replaces, as formulas in its variables. */
  public Map<String, Expr> frame() {
    Map<String, Expr> frame = Typesetting.replaced(request.model());
    frame.replaceAll((state, formula) -> fixed(formula));
    return frame;
  }

  public NamedFormula field() {
    return named("", FormulaTriangles::field);
  }

  public NamedFormula term(int k) {
    check("term", k, 1, truncation().order(), "order");
    return named("U" + k, s -> s.term(k));
  }

  public NamedFormula generator(int k) {
    check("generator", k, 0, truncation().correctors() - 1, "correctors");
    return named("W" + k, s -> s.generator(k));
  }

  public NamedFormula corrector(int k) {
    check("corrector", k, 1, truncation().correctors(), "correctors");
    return named("Phi" + k, s -> s.corrector(k));
  }

  public NamedFormula inverse(int k) {
    check("inverse term", k, 1, truncation().correctors(), "correctors");
    return named("Psi" + k, s -> s.inverse(k));
  }

  /** Φ - identity and Φ⁻¹ - identity. */
  public List<ClosedForm> maps() {
    return maps.get();
  }

  public BracketTable brackets(int k, Function<ClosedForm, List<Expr>> layout) {
    check("term", k, 1, truncation().order(), "order");
    if (!isPeriodic()) {
      throw new InputException(
          "The weights of brackets are means over a period, and the model's frequencies share none. Look at term("
              + k
              + ") itself.");
    }
    return new BracketTable(plan.get(), k, layout);
  }

  private static void check(String what, int k, int first, int last, String option) {
    if (k < first || k > last) {
      throw new InputException(
          "There is no "
              + what
              + " "
              + k
              + (last < first ? ". " : "; they run from " + first + " to " + last + ". ")
              + (k < first ? "Choose one of these." : "Raise " + option + "(...) for more."));
    }
  }

  private synchronized NamedFormula named(
      String symbol, Function<FormulaTriangles<?>, ClosedForm> question) {
    ClosedForm form = known.computeIfAbsent(symbol, key -> derive(question));
    Definition model = request.model();
    boolean timed = form.used().stream().anyMatch(Expr::hasTime);
    Conditions conditions = timed ? plan.get().ofCorrectors : plan.get().ofField;
    List<String> notes = notes(conditions, symbol.isEmpty());
    if (form.used().contains(Expr.TIME)) {
      notes.add("This lies beyond the order of the averaged system, so it grows with t.");
    }
    return new NamedFormula(
        model,
        symbol,
        form,
        parameters(),
        plan.get().fixed(form().period()),
        notes,
        conditions,
        powers(symbol.isEmpty()),
        null);
  }

  /** A derivation that fails midway is let go, which also frees its memory. */
  private synchronized <T> T derive(Function<FormulaTriangles<?>, T> question) {
    FormulaTriangles<?> current = triangles == null ? FormulaTriangles.of(plan.get()) : triangles;
    triangles = null;
    T answer = question.apply(current);
    triangles = current;
    return answer;
  }
}
