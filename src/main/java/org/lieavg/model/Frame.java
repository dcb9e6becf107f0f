package org.lieavg.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.ComplexStates;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.FrameChange;
import org.lieavg.internal.model.Substitution;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * A change of variables x = f(t, z) that is made before averaging. Near resonance an oscillator
 * moves as fast as its forcing and the series diverges; in a frame that turns with it, it is slow.
 * The averaged system is in z, while initial values and trajectories stay in x. Immutable.
 *
 * <pre>{@code
 * builder.frame(Frame.cartesian("x", "v", "w").and(Frame.amplitudePhase("y", "u", "w/3")))
 * }</pre>
 */
public final class Frame implements Serializable {
  private static final long serialVersionUID = 1L;

  private interface Maker
      extends BiFunction<Definition, List<String>, Substitution>, Serializable {}

  private record Part(List<String> variables, Maker maker) implements Serializable {
    Part {
      variables = List.copyOf(variables);
    }
  }

  private final List<Part> parts;

  private Frame(List<Part> parts) {
    this.parts = List.copyOf(parts);
  }

  /**
   * Writes an oscillator as x = x_c cos ωt + x_s sin ωt, with x' that of constant x_c and x_s.
   *
   * @param position the state x, after which the new variables are named
   * @param velocity a state of which x' is a constant multiple, such as a velocity or a momentum
   * @param frequency ω as a formula in the parameters, such as {@code "w"} or {@code "w/3"}
   */
  public static Frame cartesian(String position, String velocity, String frequency) {
    Expr omega = parse("the frequency of " + position, frequency);
    return of(
        List.of(position + "_c", position + "_s"),
        (model, names) -> Substitution.cartesian(model, List.of(position, velocity), names, omega));
  }

  /**
   * Writes an oscillator as x = A_x cos(ωt + phi_x), with x' that of constant A_x and phi_x. The
   * arguments are those of {@link #cartesian}, which is the one to use if the oscillator comes near
   * rest.
   */
  public static Frame amplitudePhase(String position, String velocity, String frequency) {
    Expr omega = parse("the frequency of " + position, frequency);
    return of(
        List.of("A_" + position, "phi_" + position),
        (model, names) ->
            Substitution.amplitudePhase(model, List.of(position, velocity), names, omega));
  }

  /**
   * Writes a complex state as a = b exp(-iωt).
   *
   * @param amplitude the name b, whose parts are the variables b_re and b_im
   * @param frequency ω as a formula in the parameters, which may be negative
   */
  public static Frame rotating(String state, String amplitude, String frequency) {
    String angle = "(" + parse("the frequency of " + state, frequency) + ")*t";
    String plus = "%s*cos(%3$s) + %s*sin(%3$s)";
    String minus = "%s*cos(%3$s) - %s*sin(%3$s)";
    String[] a = {state + ComplexStates.RE, state + ComplexStates.IM};
    String[] b = {amplitude + ComplexStates.RE, amplitude + ComplexStates.IM};
    return variables(b)
        .where(a[0], plus.formatted(b[0], b[1], angle))
        .where(a[1], minus.formatted(b[1], b[0], angle))
        .inverse(b[0], minus.formatted(a[0], a[1], angle))
        .inverse(b[1], plus.formatted(a[1], a[0], angle))
        .build();
  }

  /** Starts a change of your own by naming its new variables. */
  public static Builder variables(String... names) {
    return new Builder(List.of(names), Map.of(), Map.of(), List.of());
  }

  private static Frame of(List<String> variables, Maker maker) {
    return new Frame(List.of(new Part(variables, maker)));
  }

  /** This frame with other names for its new variables, all of them, in order. */
  public Frame named(String... names) {
    if (names.length != names().size()) {
      throw new InputException(
          "The frame got "
              + names.length
              + " name(s). Give one for each of "
              + Names.list(names())
              + ".");
    }
    List<Part> renamed = new ArrayList<>();
    int from = 0;
    for (Part part : parts) {
      renamed.add(new Part(List.of(names).subList(from, from + part.variables.size()), part.maker));
      from += part.variables.size();
    }
    return new Frame(renamed);
  }

  /** This frame together with one for other states. States that neither names stay as they are. */
  public Frame and(Frame other) {
    return new Frame(Stream.concat(parts.stream(), other.parts.stream()).toList());
  }

  private List<String> names() {
    return parts.stream().flatMap(part -> part.variables.stream()).toList();
  }

  Change change(Definition model) {
    return new FrameChange(
        model, parts.stream().map(part -> part.maker.apply(model, part.variables)).toList());
  }

  private static Expr parse(String name, String formula) {
    return Model.Builder.parse(Kind.FRAME, name, formula).formula();
  }

  @Override
  public String toString() {
    return "Frame with the variables " + Names.list(names());
  }

  /** Collects a change x = f(t, z), periodic in t. Each call returns a new builder. */
  public static final class Builder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> variables;
    private final Map<String, Expr> forward;
    private final Map<String, Expr> inverse;
    private final List<Double> guess;

    private Builder(
        List<String> variables,
        Map<String, Expr> forward,
        Map<String, Expr> inverse,
        List<Double> guess) {
      this.variables = variables;
      this.forward = forward;
      this.inverse = inverse;
      this.guess = guess;
    }

    /**
     * Replaces a state by a formula in t, the new variables, the states that are not replaced, and
     * the model's parameters and definitions. There must be as many of these as new variables.
     */
    public Builder where(String state, String formula) {
      return new Builder(variables, with(forward, state, formula), inverse, guess);
    }

    /**
     * Gives a new variable as a formula in t and the model's states. Give all or none: without
     * them, Newton's method converts initial values. An inverse is checked whenever it is used.
     */
    public Builder inverse(String variable, String formula) {
      return new Builder(variables, forward, with(inverse, variable, formula), guess);
    }

    /** Sets where Newton's method starts, and so which preimage it finds. */
    public Builder guess(double... z) {
      return new Builder(
          variables,
          forward,
          inverse,
          Arrays.stream(Definition.point("The guess", z, variables)).boxed().toList());
    }

    /** The frame. It is checked when a model that has it is built. */
    public Frame build() {
      if (variables.isEmpty()) {
        throw new InputException("The frame has no variables. Name them in Frame.variables(...).");
      }
      return of(
          variables,
          (model, names) ->
              Substitution.general(model, variables, forward, inverse, guess).named(names));
    }

    private static Map<String, Expr> with(Map<String, Expr> formulas, String name, String formula) {
      Map<String, Expr> next = new LinkedHashMap<>(formulas);
      next.put(name, parse(name, formula));
      return next;
    }

    @Override
    public String toString() {
      return "Builder of a frame in " + Names.list(variables) + "; call build()";
    }
  }
}
