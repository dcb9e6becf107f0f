package org.lieavg.internal.files.xpp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.series.formula.ClosedForm;
import org.lieavg.internal.series.formula.NamedFormula;
import org.lieavg.internal.series.formula.SymbolicExpansion;
import org.lieavg.internal.series.source.Listing;
import org.lieavg.internal.symbolic.expression.Expr;

/** Writes an averaged system for XPPAUT, with its pullback as auxiliary quantities. */
public final class AveragedOde {
  private AveragedOde() {}

  public static String text(SymbolicExpansion formulas) {
    Definition model = formulas.request().model();
    Draft draft = Listing.draft(formulas.field(), formulas.title());
    List<String> comments = new ArrayList<>(formulas.comments());
    List<String> states = formulas.form().states();
    List<ClosedForm> maps = formulas.maps();
    if (model.equations().initial().isEmpty()) {
      comments.add("The model gives no initial values.");
    } else {
      comments.add("The initial values are the averaged ones, for the parameters as given here.");
      double[] start = start(formulas, maps.get(1));
      for (int i = 0; i < start.length; i++) {
        draft = draft.with(Entry.of(Kind.INITIAL, states.get(i), Expr.number(start[i]), ""));
      }
    }
    if (formulas.isPeriodic()) {
      draft = draft.with(Entry.of(Kind.PERIOD, "t", formulas.fixed(model.form().period()), ""));
    }
    draft = draft.with(Entry.of(Kind.START, "t", Expr.number(model.start()), ""));
    try {
      return OdeWriter.text(
          withPullback(draft, formulas, maps.get(0)), OdeWriter::initial, comments);
    } catch (InputException tooLarge) {
      comments.add("The pullback is left out: it is larger than XPPAUT can hold.");
      return OdeWriter.text(draft, OdeWriter::initial, comments);
    }
  }

  private static double[] start(SymbolicExpansion formulas, ClosedForm inverse) {
    Definition model = formulas.request().model();
    double[] x = OdeWriter.initial(model);
    Change change = model.change();
    double[] y =
        Arrays.copyOf(
            change == null ? x : change.backward(model.start(), x, model.parameters()),
            inverse.states().size());
    if (formulas.form().clock()) {
      y[y.length - 1] = model.start();
    }
    double[] shift =
        inverse.value(
            NamedFormula.point(formulas.parameters(), model.start(), inverse.states(), y));
    double[] z = IntStream.range(0, y.length).mapToDouble(i -> y[i] + shift[i]).toArray();
    return Definition.point("The averaged initial state", z, inverse.states());
  }

  private static Draft withPullback(Draft averaged, SymbolicExpansion formulas, ClosedForm direct) {
    Definition model = formulas.request().model();
    List<String> taken = new ArrayList<>(direct.states());
    taken.addAll(model.parameters().keySet());
    List<Expr> corrected = Listing.withIdentity(direct);
    Map<String, Expr> named = new HashMap<>();
    Draft draft = averaged;
    for (int i = 0; i < model.states().size(); i++) {
      String name = Names.free("full" + (i + 1), taken::contains);
      draft = draft.with(Entry.of(Kind.QUANTITY, name, corrected.get(i), ""));
      named.put(direct.states().get(i), Expr.symbol(name));
    }
    Change change = model.change();
    for (int i = 0; i < model.states().size(); i++) {
      String state = model.states().get(i);
      Expr x = change == null ? Expr.symbol(state) : formulas.fixed(change.forward().get(i));
      draft =
          draft.with(
              Entry.of(
                  Kind.OUTPUT,
                  Names.free(state + "_full", taken::contains),
                  x.substitute(named),
                  ""));
    }
    return draft;
  }
}
