package org.lieavg.internal.model;

import static org.lieavg.internal.symbolic.expression.Exprs.add;
import static org.lieavg.internal.symbolic.expression.Exprs.multiply;
import static org.lieavg.internal.symbolic.expression.Exprs.negate;
import static org.lieavg.internal.symbolic.expression.Exprs.subtract;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.algebra.Atoms;
import org.lieavg.internal.symbolic.algebra.NormalForm;
import org.lieavg.internal.symbolic.algebra.NormalForm.Mode;
import org.lieavg.internal.symbolic.algebra.Poly;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Derivative;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/**
 * One part of a frame, with its names resolved: some of the user's states as formulas in t, as many
 * new variables, and the states that the frame leaves alone.
 *
 * @param inverse the variables as formulas in t and the user's states; empty if Newton finds them
 * @param guess where Newton's method starts; empty if the user gave nothing
 */
public record Substitution(
    List<String> states,
    List<String> variables,
    List<Expr> forward,
    List<Expr> inverse,
    List<Double> guess) {

  /** x = c cos ωt + s sin ωt, with the velocity that this has for constant c and s. */
  public static Substitution cartesian(
      Definition model, List<String> states, List<String> variables, Expr frequency) {
    Oscillator o = Oscillator.of(model, states, frequency);
    Expr cos = Expr.call(Fn.COS, o.angle);
    Expr sin = Expr.call(Fn.SIN, o.angle);
    Expr c = Expr.symbol(variables.get(0));
    Expr s = Expr.symbol(variables.get(1));
    return new Substitution(
        states,
        variables,
        List.of(
            add(multiply(c, cos), multiply(s, sin)),
            multiply(o.speed, subtract(multiply(s, cos), multiply(c, sin)))),
        List.of(
            subtract(multiply(o.x, cos), multiply(o.y, sin)),
            add(multiply(o.x, sin), multiply(o.y, cos))),
        List.of());
  }

  /** x = A cos(ωt + φ), with the velocity that this has for constant A and φ. */
  public static Substitution amplitudePhase(
      Definition model, List<String> states, List<String> variables, Expr frequency) {
    Oscillator o = Oscillator.of(model, states, frequency);
    Expr amplitude = Expr.symbol(variables.get(0));
    Expr phase = add(o.angle, Expr.symbol(variables.get(1)));
    List<Expr> plane = cartesian(model, states, variables, frequency).inverse;
    return new Substitution(
        states,
        variables,
        List.of(
            multiply(amplitude, Expr.call(Fn.COS, phase)),
            negate(multiply(multiply(o.speed, amplitude), Expr.call(Fn.SIN, phase)))),
        List.of(
            Expr.call(Fn.SQRT, add(Exprs.power(o.x, 2), Exprs.power(o.y, 2))),
            Expr.call(Fn.ATAN2, negate(plane.get(1)), plane.get(0))),
        List.of());
  }

  /** A change as the user wrote it, in formulas that may use the model's definitions. */
  public static Substitution general(
      Definition model,
      List<String> variables,
      Map<String, Expr> forward,
      Map<String, Expr> inverse,
      List<Double> guess) {
    List<String> states = List.copyOf(forward.keySet());
    requireStates(model, states);
    if (states.size() != variables.size()) {
      throw new InputException(
          "The frame has %d variable(s) (%s) but formulas for %d state(s). Give where(state, formula) once for each variable."
              .formatted(variables.size(), Names.list(variables), states.size()));
    } else if (!inverse.isEmpty() && !inverse.keySet().equals(Set.copyOf(variables))) {
      throw new InputException(
          "The frame has an inverse for %s, but its variables are %s. Give one for each, or none."
              .formatted(Names.list(inverse.keySet()), Names.list(variables)));
    }
    Map<String, Expr> named = new HashMap<>();
    variables.forEach(variable -> named.put("#" + named.size(), Expr.symbol(variable)));
    List<Expr> formulas = new ArrayList<>();
    forward.forEach(
        (state, formula) -> {
          Entry entry = new Entry(Kind.FRAME, state, variables, formula, null, "");
          Expr resolved = model.resolve(entry);
          List<String> old = states.stream().filter(resolved.symbols()::contains).toList();
          if (!old.isEmpty()) {
            throw entry.error(
                entry.describe()
                    + " uses "
                    + Names.list(old)
                    + ", which the frame replaces. Write it in "
                    + Names.list(variables)
                    + ".");
          }
          formulas.add(resolved.substitute(named));
        });
    List<Expr> backward =
        variables.stream()
            .filter(inverse::containsKey)
            .map(
                name ->
                    model.resolve(
                        Entry.of(Kind.FRAME, name, inverse.getOrDefault(name, Expr.ZERO), "")))
            .toList();
    return new Substitution(states, variables, List.copyOf(formulas), backward, guess);
  }

  /** The same change with other names for its variables. */
  public Substitution named(List<String> names) {
    Map<String, Expr> renaming = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      renaming.put(variables.get(i), Expr.symbol(names.get(i)));
    }
    return new Substitution(
        states, names, forward.stream().map(f -> f.substitute(renaming)).toList(), inverse, guess);
  }

  private static void requireStates(Definition model, List<String> states) {
    for (String state : states) {
      if (!model.states().contains(state)) {
        throw new InputException(
            "The frame names '"
                + state
                + "', which is not a state."
                + Names.suggest(state, model.states()));
      }
    }
  }

  /** The velocity is speed times y, so that (x, y) turns on a circle. */
  private record Oscillator(Expr angle, Expr speed, Expr x, Expr y) {
    static Oscillator of(Definition model, List<String> states, Expr written) {
      requireStates(model, states);
      String position = states.get(0);
      Expr frequency =
          model.resolve(Entry.of(Kind.FRAME, "the frequency of " + position, written, ""));
      if (!(Evaluator.value(frequency, model.parameters()) > 0)) {
        throw new InputException(
            "The frame's frequency for "
                + position
                + " is "
                + written
                + ". Give a formula in the parameters that comes to a positive number.");
      }
      // A momentum, as in x' = p/m, serves as well as a velocity.
      NormalForm form = new NormalForm(new Atoms(model.states()), Mode.EXACT);
      Atoms atoms = form.atoms();
      Expr rate = model.equations().rates().get(model.states().indexOf(position));
      Poly<Scalar> factor =
          form.of(Derivative.of(rate, states.get(1)))
              .filter(m -> !m.has(a -> atoms.hasState(a) || atoms.hasTime(a)));
      if (factor.isZero()) {
        throw new InputException(
            "The frame takes %s as the velocity of %s, but %2$s' = %s has no term that is a constant times %1$s. Name the position first and then its velocity, or give the change with Frame.variables."
                .formatted(states.get(1), position, Printer.brief(rate)));
      }
      Expr gain = atoms.expr(factor);
      Expr speed = gain.isNumber(1) ? frequency : form.simplify(Exprs.divide(frequency, gain));
      return new Oscillator(
          multiply(frequency, Expr.TIME),
          speed,
          Expr.symbol(position),
          Exprs.divide(Expr.symbol(states.get(1)), speed));
    }
  }
}
