package org.lieavg.internal.model;

import static org.lieavg.internal.symbolic.expression.Exprs.add;
import static org.lieavg.internal.symbolic.expression.Exprs.divide;
import static org.lieavg.internal.symbolic.expression.Exprs.multiply;
import static org.lieavg.internal.symbolic.expression.Exprs.negate;
import static org.lieavg.internal.symbolic.expression.Exprs.subtract;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Printer;

/** Writes each complex state a as the real states a_re and a_im, before any name is resolved. */
public final class ComplexStates {
  public static final String RE = "_re";
  public static final String IM = "_im";

  private static final int MAX_POWER = 16;

  private record Complex(Expr re, Expr im) {
    static Complex real(Expr re) {
      return new Complex(re, Expr.ZERO);
    }

    boolean isReal() {
      return im.isNumber(0);
    }

    Complex times(Complex z) {
      return new Complex(
          subtract(multiply(re, z.re), multiply(im, z.im)),
          add(multiply(re, z.im), multiply(im, z.re)));
    }

    Complex over(Complex z) {
      Complex above = z.isReal() ? this : times(new Complex(z.re, negate(z.im)));
      Expr below = z.isReal() ? z.re : z.squared();
      return new Complex(divide(above.re, below), divide(above.im, below));
    }

    /** |z|². */
    Expr squared() {
      return add(multiply(re, re), multiply(im, im));
    }
  }

  private final Set<String> states = new HashSet<>();
  private final Map<String, Entry> definitions = new HashMap<>();
  private final Map<List<Object>, Complex> known = new HashMap<>();

  /** The definitions being read. One that is met again is left for {@link Resolver} to report. */
  private final Set<String> open = new HashSet<>();

  private ComplexStates() {}

  /** The same model in real states. Complex definitions are written into what uses them. */
  public static Draft split(Draft draft) {
    List<Entry> marks = draft.entries(Kind.COMPLEX);
    if (marks.isEmpty()) {
      return draft;
    }
    ComplexStates complex = new ComplexStates();
    for (Entry mark : marks) {
      boolean whole = draft.hasState(mark.name());
      if (whole == draft.hasState(mark.name() + RE) || whole == draft.hasState(mark.name() + IM)) {
        throw mark.error(
            "the complex state %1$s needs one equation, and the names %1$s_re and %1$s_im for its parts."
                .formatted(mark.name()));
      }
      complex.states.add(mark.name());
    }
    for (Entry entry : draft.entries()) {
      boolean named = entry.kind().family() == Kind.QUANTITY || entry.kind() == Kind.EQUATION;
      if (named && entry.name().equalsIgnoreCase("i")) {
        throw entry.error(
            "with complex states, i is the imaginary unit. Rename " + entry.name() + ".");
      } else if (entry.kind().family() == Kind.QUANTITY) {
        complex.definitions.put(entry.name(), entry);
      }
    }
    return draft.withOnly(
        draft.entries().stream().flatMap(e -> complex.split(e).stream()).toList());
  }

  private List<Entry> split(Entry entry) {
    Map<String, Complex> own = new HashMap<>();
    entry.arguments().forEach(name -> own.put(name, Complex.real(Expr.symbol(name))));
    if (entry.jump() != null) {
      return List.of(entry.map(formula -> real(entry, of(formula, own, entry))));
    }
    Complex z = of(entry.formula(), own, entry);
    if (states.contains(entry.name())
        && (entry.kind() == Kind.EQUATION || entry.kind() == Kind.INITIAL)) {
      return List.of(
          Entry.of(entry.kind(), entry.name() + RE, z.re, entry.origin()),
          Entry.of(entry.kind(), entry.name() + IM, z.im, entry.origin()));
    }
    // A function that holds re or conj would, as split here, be wrong for a later complex argument.
    boolean dropped =
        entry.kind() == Kind.FUNCTION
            ? !z.equals(Complex.real(entry.formula()))
            : entry.kind().family() == Kind.QUANTITY && !z.isReal();
    return dropped ? List.of() : List.of(entry.with(real(entry, z)));
  }

  private static Expr real(Entry entry, Complex z) {
    if (!z.isReal()) {
      throw entry.error(entry.describe() + " is complex. Take re, im or abs of it.");
    }
    return z.re;
  }

  private Complex of(Expr e, Map<String, Complex> arguments, Entry entry) {
    if (e.op() == Op.SYMBOL && arguments.containsKey(e.name())) {
      return arguments.get(e.name());
    } else if (e.op() == Op.SYMBOL && states.contains(e.name())) {
      return new Complex(Expr.symbol(e.name() + RE), Expr.symbol(e.name() + IM));
    } else if (e.op() == Op.SYMBOL && e.name().equals("i")) {
      return new Complex(Expr.ZERO, Expr.ONE);
    } else if (e.op() == Op.POWER && e.arg(0).is(Fn.ABS) && Exprs.literal(e.arg(1)) % 2 == 0) {
      // An even power of |z| is a polynomial.
      Expr square = of(e.arg(0).arg(0), arguments, entry).squared();
      return Complex.real(Exprs.power(square, Exprs.literal(e.arg(1)) / 2));
    }
    List<Complex> args = e.args().stream().map(arg -> of(arg, arguments, entry)).toList();
    Complex z =
        e.op() == Op.SYMBOL || e.op() == Op.APPLY ? named(e, args, entry) : applied(e, args, entry);
    Resolver.limited(entry, Expr.sum(List.of(z.re, z.im)));
    return z;
  }

  private Complex named(Expr e, List<Complex> args, Entry entry) {
    Complex written = Complex.real(e.with(args.stream().map(Complex::re).toList()));
    Entry definition = definitions.get(e.name());
    if (definition == null) {
      return switch (args.size() == 1 ? e.name() : "") {
        case "conj" -> new Complex(args.get(0).re, negate(args.get(0).im));
        case "re" -> Complex.real(args.get(0).re);
        case "im" -> Complex.real(args.get(0).im);
        default -> written;
      };
    } else if (definition.samples() != null) {
      return applied(e, args, entry);
    }
    List<String> names =
        definition.kind() == Kind.FORCING && args.size() == 1
            ? List.of("t")
            : definition.arguments();
    List<Object> call = List.of(e.name(), args);
    if (!known.containsKey(call) && names.size() == args.size() && open.add(e.name())) {
      Map<String, Complex> given = new HashMap<>();
      names.forEach(name -> given.put(name, args.get(names.indexOf(name))));
      Complex body = of(definition.formula(), given, definition);
      open.remove(e.name());
      // A real quantity keeps its name.
      boolean kept = body.isReal() && args.isEmpty();
      known.put(call, kept ? written : body);
    }
    return known.getOrDefault(call, written);
  }

  private static Complex applied(Expr e, List<Complex> args, Entry entry) {
    if (args.stream().allMatch(Complex::isReal)) {
      return Complex.real(e.with(args.stream().map(Complex::re).toList()));
    }
    Complex z = args.get(0);
    double n = e.op() == Op.POWER ? Exprs.literal(e.arg(1)) : Double.NaN;
    if (e.op() == Op.SUM) {
      return new Complex(
          add(args.stream().map(Complex::re).toList()),
          add(args.stream().map(Complex::im).toList()));
    } else if (e.op() == Op.NEGATION) {
      return new Complex(negate(z.re), negate(z.im));
    } else if (e.op() == Op.PRODUCT || e.op() == Op.QUOTIENT) {
      return e.op() == Op.PRODUCT ? z.times(args.get(1)) : z.over(args.get(1));
    } else if (n % 1 == 0 && Math.abs(n) <= MAX_POWER) {
      Complex one = Complex.real(Expr.ONE);
      Complex power =
          Collections.nCopies((int) Math.abs(n), z).stream().reduce(one, Complex::times);
      return n < 0 ? one.over(power) : power;
    } else if (e.is(Fn.ABS)) {
      return Complex.real(Expr.call(Fn.SQRT, z.squared()));
    } else if (e.is(Fn.EXP)) {
      Expr size = z.re.isNumber(0) ? Expr.ONE : Expr.call(Fn.EXP, z.re);
      return Complex.real(size)
          .times(new Complex(Expr.call(Fn.COS, z.im), Expr.call(Fn.SIN, z.im)));
    }
    throw entry.error(
        "%s in %s has a complex argument. Only arithmetic, whole powers up to %d, exp, conj, abs, re and im take one."
            .formatted(Printer.brief(e), entry.describe(), MAX_POWER));
  }
}
