package org.lieavg.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.samples.ModelTime;
import org.lieavg.internal.model.samples.Samples;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Parser;

/** Puts definitions into the formulas that use them, until only t, states and parameters remain. */
final class Resolver {
  /** Nodes in one formula with every definition written out. */
  static final int MAX_SIZE = 2_000_000;

  private final Map<String, Entry> named = new LinkedHashMap<>();
  private final Map<String, Expr> resolved = new HashMap<>();
  final ModelTime time;

  /**
   * Takes the time that measurements are laid onto. Its period is infinite while it is still
   * sought, and those that wait for it then count as 1.
   */
  Resolver(List<Entry> entries, ModelTime time) {
    this.time = time;
    for (Entry entry : entries) {
      if (entry.kind().family() == Kind.QUANTITY || entry.kind() == Kind.EQUATION) {
        checkName(entry, entry.name());
        Entry twin = named.put(entry.name(), entry);
        if (twin != null) {
          throw entry.error(
              "'"
                  + entry.name()
                  + "' names both "
                  + twin.describe()
                  + " and "
                  + entry.describe()
                  + ". Rename one of them.");
        }
      }
    }
  }

  static void checkName(Entry entry, String name) {
    if (!Parser.isName(name)) {
      throw entry.error(
          "'" + name + "' cannot be a name. Use letters, digits and _, and start with a letter.");
    } else if (name.equals("t") || name.equals("pi")) {
      throw entry.error("the name '" + name + "' is reserved. Choose another.");
    } else if (entry.kind() == Kind.FUNCTION
        && name.equals(entry.name())
        && Fn.named(name) != null) {
      throw entry.error("'" + name + "' is a built-in function. Choose another name.");
    }
  }

  /** The entry's formula, resolved. A function's arguments become the symbols #0, #1, ... */
  Expr resolve(Entry root) {
    // A stack of our own, as a chain of definitions can be thousands long.
    Deque<Entry> path = new ArrayDeque<>(List.of(root));
    Set<String> open = new LinkedHashSet<>();
    while (true) {
      Entry entry = path.getFirst();
      List<Entry> needed = unresolved(entry);
      if (needed.isEmpty()) {
        Expr formula = inline(entry);
        if (entry.kind().family() == Kind.QUANTITY) {
          resolved.put(entry.name(), formula);
          open.remove(entry.name());
        }
        path.pop();
        if (path.isEmpty()) {
          return formula;
        }
      } else if (entry.kind().family() == Kind.QUANTITY && !open.add(entry.name())) {
        List<String> cycle = open.stream().dropWhile(name -> !name.equals(entry.name())).toList();
        throw entry.error(
            "circular definition: "
                + Names.list(cycle).replace(", ", " uses ")
                + " uses "
                + entry.name()
                + ". Break the circle.");
      } else {
        needed.forEach(path::push);
      }
    }
  }

  private List<Entry> unresolved(Entry entry) {
    List<Entry> needed = new ArrayList<>();
    for (Expr node : entry.formula().nodes()) {
      boolean reference =
          node.op() == Op.APPLY
              || node.op() == Op.SYMBOL && !entry.arguments().contains(node.name());
      Entry used = reference ? named.get(node.name()) : null;
      if (used != null && isDefinition(used) && !resolved.containsKey(used.name())) {
        needed.add(used);
      }
    }
    return needed;
  }

  private static boolean isDefinition(Entry entry) {
    return entry.kind() != Kind.PARAMETER && entry.kind() != Kind.EQUATION;
  }

  private Expr inline(Entry entry) {
    Interrupts.check();
    Samples samples = entry.samples();
    if (samples != null) {
      return measured(entry, samples);
    }
    entry.arguments().forEach(argument -> checkName(entry, argument));
    if (Set.copyOf(entry.arguments()).size() < entry.arguments().size()) {
      throw entry.error(entry.describe() + " has two arguments of one name. Rename one.");
    }
    try {
      return entry.formula().rewrite(node -> limited(entry, replace(entry, node)));
    } catch (InputException e) {
      throw Expr.TOO_DEEP.equals(e.getMessage())
          ? entry.error("in " + entry.describe() + ": " + Expr.TOO_DEEP)
          : e;
    }
  }

  private Expr measured(Entry entry, Samples samples) {
    if (Double.isInfinite(time.period()) && Double.isNaN(samples.ownPeriod())) {
      return Expr.ONE;
    }
    try {
      Curve curve = samples.onto(time).curve();
      return Expr.curve(entry.name(), curve, 0, Expr.TIME);
    } catch (InputException e) {
      throw entry.error("in " + entry.describe() + ": " + e.getMessage());
    }
  }

  static Expr limited(Entry entry, Expr e) {
    if (e.size() > MAX_SIZE) {
      throw entry.error(
          entry.describe()
              + " has more than "
              + MAX_SIZE
              + " operations once its definitions are written out. Nest them less deeply.");
    }
    return e;
  }

  private Expr replace(Entry entry, Expr node) {
    String name = node.name();
    if (node.op() == Op.INDEXED) {
      throw entry.error(
          "the name "
              + name
              + "[...] in "
              + entry.describe()
              + " has an index, which only ring and chain allow. Write "
              + name
              + "1, say.");
    } else if (node.op() == Op.SYMBOL && entry.arguments().contains(name)) {
      return Expr.symbol("#" + entry.arguments().indexOf(name));
    } else if (node.op() != Op.SYMBOL && node.op() != Op.APPLY
        || node.equals(Expr.TIME)
        || node.equals(Expr.PI)) {
      return node;
    }
    Entry used = named.get(name);
    if (used == null) {
      throw unknown(entry, node);
    }
    int given = node.args().size();
    boolean shifted = used.kind() == Kind.FORCING && given == 1;
    if (!shifted && given != used.arguments().size()) {
      throw entry.error(
          used.kind() == Kind.FUNCTION || used.kind() == Kind.FORCING
              ? "the function "
                  + name
                  + " takes "
                  + Math.max(1, used.arguments().size())
                  + " argument(s) but has "
                  + given
                  + " in "
                  + entry.describe()
                  + ". Call it as it is defined."
              : "the name "
                  + name
                  + " is not a function, in "
                  + entry.describe()
                  + (node.args().equals(List.of(Expr.TIME))
                      ? ". Write " + name + " alone, or " + name + "*t for a product."
                      : ". For a product write " + name + "*(...)."));
    } else if (!isDefinition(used)) {
      return node;
    }
    Map<String, Expr> arguments = new HashMap<>();
    for (int i = 0; i < given; i++) {
      arguments.put(shifted ? "t" : "#" + i, node.arg(i));
    }
    Expr body = Objects.requireNonNull(resolved.get(name));
    return given == 0 ? body : body.substitute(arguments);
  }

  private InputException unknown(Entry entry, Expr node) {
    boolean function = node.op() == Op.APPLY;
    Stream<String> builtIn =
        function
            ? Stream.of(Fn.values()).filter(fn -> !fn.isInfix()).map(Fn::text)
            : Stream.concat(entry.arguments().stream(), Stream.of("t", "pi"));
    Stream<String> own =
        named.values().stream()
            .filter(e -> e.kind() == Kind.FORCING || function == (e.kind() == Kind.FUNCTION))
            .map(Entry::name);
    return entry.error(
        "unknown "
            + (function ? "function" : "name")
            + " '"
            + node.name()
            + "' in "
            + entry.describe()
            + "."
            + advice(node, Stream.concat(own, builtIn).toList()));
  }

  /** The mend for a habit of mathematical writing, such as e^x, wt or sinx; else a like name. */
  private static String advice(Expr unknown, List<String> known) {
    String name = unknown.name();
    if (unknown.op() == Op.APPLY) {
      return name.equals("pow") ? " Write a power with ^, as in x^2." : Names.suggest(name, known);
    } else if (name.equals("e") && !known.contains("E")) {
      return " Write exp(-x) for e^(-x), or add a parameter e.";
    } else if (Fn.named(name) != null) {
      return " It is a function: write " + name + "(x).";
    }
    for (String last : known) {
      String first = name.endsWith(last) ? name.substring(0, name.length() - last.length()) : "";
      if (known.contains(first)) {
        return " For a product write " + first + "*" + last + ".";
      } else if (Fn.named(first) != null) {
        return " Did you mean " + first + "(" + last + ")?";
      }
    }
    return Names.suggest(name, known);
  }
}
