package org.lieavg.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.model.samples.Samples;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * One line of a model, with its names unresolved.
 *
 * @param arguments the argument names of a FUNCTION; for a UNIT, a WARNING or an UNDEFINED, its
 *     text
 * @param samples the data of a measured FORCING, whose formula is then unused
 * @param jump what a JUMP does; it has no name, and its formula is unused
 * @param reaction what a REACTION takes and gives; its name is its label, which may be empty
 * @param origin where it was written, such as "chemistry.ode:7", or empty
 */
public record Entry(
    Kind kind,
    String name,
    List<String> arguments,
    Expr formula,
    @Nullable Samples samples,
    @Nullable Jump jump,
    @Nullable Reaction reaction,
    String origin)
    implements Serializable {
  public Entry {
    arguments = List.copyOf(arguments);
  }

  public Entry(
      Kind kind,
      String name,
      List<String> arguments,
      Expr formula,
      @Nullable Samples samples,
      String origin) {
    this(kind, name, arguments, formula, samples, null, null, origin);
  }

  /** What an entry defines. */
  public enum Kind {
    /** Its formula is a constant. */
    PARAMETER("the parameter "),
    /** A named formula: a derived parameter, a fixed number or a fixed quantity. */
    QUANTITY("the definition of "),
    FUNCTION("the function "),
    /** A name that a file needs and does not define, until another entry replaces it. */
    UNDEFINED("the name "),
    /** A formula in t or measured data, used as S or as S(t). */
    FORCING("the forcing "),
    EQUATION("the equation for "),
    /** Its formula is its rate constant, or its rate. */
    REACTION("the reaction "),
    JUMP("the jump "),
    /** Its formula may use parameters. */
    INITIAL("the initial value of "),
    OUTPUT("the output "),
    /** Named "t". */
    PERIOD("the period of "),
    /** Named "t": the time at which the initial values hold. */
    START("the start of "),
    /** The size below which a state's errors are measured absolutely. */
    SCALE("the scale of "),
    UNIT("the unit of "),
    /** Marks a state as complex; see {@link ComplexStates}. */
    COMPLEX("the complex state "),
    /** About how a file was read. One with a name lapses when that parameter is no longer 0. */
    WARNING("a warning "),
    /** Never in a draft: a formula of the frame. */
    FRAME("the frame's formula for ");

    private final String phrase;

    Kind(String phrase) {
      this.phrase = phrase;
    }

    /** Kinds of one family share their names, so that a later entry replaces an earlier one. */
    Kind family() {
      return compareTo(FORCING) <= 0 ? QUANTITY : this;
    }

    public String describe(String name) {
      return this == PERIOD ? "the period" : this == START ? "the start time" : phrase + name;
    }
  }

  public static Entry of(Kind kind, String name, Expr formula, String origin) {
    return new Entry(kind, name, List.of(), formula, null, origin);
  }

  public static Entry measured(String name, Samples samples, String origin) {
    return new Entry(Kind.FORCING, name, List.of(), Expr.ZERO, samples, origin);
  }

  public static Entry of(Jump jump, String origin) {
    return new Entry(Kind.JUMP, "", List.of(), Expr.ZERO, null, jump, null, origin);
  }

  public static Entry of(String label, Reaction reaction, Expr formula, String origin) {
    return new Entry(Kind.REACTION, label, List.of(), formula, null, null, reaction, origin);
  }

  /** The message starts in lower case. */
  public static Entry warning(String message, String origin) {
    return new Entry(Kind.WARNING, "", List.of(message), Expr.ZERO, null, origin);
  }

  /** The entry with a rule applied to each of its formulas. */
  public Entry map(UnaryOperator<Expr> rule) {
    return jump != null ? of(jump.map(state -> state, rule), origin) : with(rule.apply(formula));
  }

  /** Every formula in it. */
  public List<Expr> formulas() {
    return jump != null ? jump.formulas() : List.of(formula);
  }

  /** The entry with another formula. */
  public Entry with(Expr next) {
    return new Entry(kind, name, arguments, next, samples, jump, reaction, origin);
  }

  public String describe() {
    return jump != null
        ? jump.describe()
        : kind.describe(reaction != null ? reaction.toString() : name);
  }

  /** An error at this entry; the message starts in lower case. */
  public InputException error(String message) {
    return new InputException(
        origin.isEmpty()
            ? Character.toUpperCase(message.charAt(0)) + message.substring(1)
            : origin + ": " + message);
  }
}
