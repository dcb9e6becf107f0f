package org.lieavg.internal.files.xpp;

import static org.lieavg.internal.files.SourceLine.key;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multiset;
import com.google.common.graph.Traverser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.Jump;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;

/** Joins a file's entries by XPPAUT's rules for names, which ignore case, into a model's draft. */
final class OdeNames {
  private record Renaming(SourceLine line, String original) {}

  /** Of definitions inside one another, in a bound or a shift. */
  private static final int MAX_DEPTH = 8;

  private int depth;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, String> spellings = new HashMap<>(Map.of("t", "t", "pi", "pi"));
  private final Map<String, Renaming> renamed = new LinkedHashMap<>();
  private final Map<String, Entry> defined = new LinkedHashMap<>();
  private final Map<String, Entry> outputs = new HashMap<>();
  private final Set<String> constants = new HashSet<>();
  private final Map<String, Function<Expr, Trigger>> timers = new HashMap<>();
  private final List<Entry> overriding = new ArrayList<>();
  private final Function<String, OptionalDouble> settings;

  /** The values of the constants that bounds and shifts have used, and so are built in. */
  private final Map<String, Double> frozen = new HashMap<>();

  /** The names in the order in which shift() counts them; PARAMETER stands for every constant. */
  private final ListMultimap<Kind, String> declared = ArrayListMultimap.create();

  private final Map<String, Integer> positions = new HashMap<>();

  OdeNames(Function<String, OptionalDouble> settings) {
    this.settings = settings;
  }

  /** The names that an entry's formula uses, its own arguments aside. */
  private static List<String> uses(Entry entry) {
    List<String> arguments = entry.arguments().stream().map(SourceLine::key).toList();
    return entry.formulas().stream()
        .flatMap(formula -> formula.nodes().stream())
        .filter(
            e -> e.op() == Op.APPLY || e.op() == Op.SYMBOL && !arguments.contains(key(e.name())))
        .map(Expr::name)
        .toList();
  }

  void add(Entry entry) {
    String key = key(entry.name());
    Entry output = entry.kind() == Kind.OUTPUT ? outputs.putIfAbsent(key, entry) : null;
    if (output != null) {
      addAgain(entry, output);
      return;
    } else if (entry.kind().compareTo(Kind.EQUATION) <= 0) {
      Entry earlier = defined.put(key, entry);
      if (earlier != null) {
        throw entry.error(
            "'%s' is already defined at %s%s. Remove or rename one of them."
                .formatted(
                    entry.name(),
                    earlier.origin(),
                    earlier.name().equals(entry.name()) ? "" : ", as names ignore case"));
      }
    }
    if (defined.get(key) == entry) {
      if (key.equals("t") || key.equals("pi")) {
        throw entry.error(
            "the name '" + entry.name() + "' is reserved, as names ignore case. Choose another.");
      }
      positions.put(key, declared.get(order(entry)).size());
      declared.put(order(entry), key);
    }
    spellings.putIfAbsent(key, entry.name());
    uses(entry).forEach(name -> spellings.putIfAbsent(key(name), name));
    entries.add(entry);
  }

  /** XPPAUT never looks at the names of outputs, so a file may use one twice. */
  private void addAgain(Entry output, Entry earlier) {
    String name = Names.free(output.name(), free -> outputs.containsKey(key(free)));
    boolean same = output.formula().equals(earlier.formula());
    entries.add(
        Entry.warning(
            "%s is already given at %s, so this one is %s."
                .formatted(
                    output.describe(), earlier.origin(), same ? "passed over" : "named " + name),
            output.origin()));
    if (!same) {
      add(Entry.of(Kind.OUTPUT, name, output.formula(), output.origin()));
    }
  }

  private Kind order(Entry entry) {
    return constants.contains(key(entry.name())) ? Kind.PARAMETER : entry.kind();
  }

  /** Adds an array's initial value, which XPPAUT sets after all others wherever it stands. */
  void addLast(Entry initial) {
    overriding.add(initial);
  }

  /** Says, before it is added, that a name is a parameter, a number or a derived parameter. */
  void markConstant(String name) {
    constants.add(key(name));
  }

  void markTimer(String name, Expr first, boolean atStart) {
    timers.put(key(name), interval -> new Trigger.Regular(first, interval, atStart));
  }

  /** Restores a name that had to be changed for XPPAUT. */
  void rename(SourceLine line, String written, String original) {
    renamed.put(key(written), new Renaming(line, original));
  }

  /** A name that was added to the file later may be one that is restored, and must not merge. */
  private void restoreNames() {
    renamed.forEach((key, renaming) -> spellings.put(key, renaming.original()));
    Multiset<String> uses = HashMultiset.create(spellings.values());
    renamed.forEach(
        (key, renaming) -> {
          if (uses.count(renaming.original()) > 1) {
            throw renaming
                .line()
                .error(
                    "this would give two quantities the name '%s'. Delete the line, or rename the other."
                        .formatted(renaming.original()));
          }
        });
  }

  Draft draft(String title) {
    requireConstantDerived();
    Map<String, Entry> started = new HashMap<>();
    entries.stream()
        .filter(e -> e.kind() == Kind.INITIAL)
        .forEach(e -> started.put(key(e.name()), e));
    for (Entry initial : overriding) {
      Entry other = started.put(key(initial.name()), initial);
      if (other != null) {
        String why = "%s is passed over: as in XPPAUT, the array at %s overrides it.";
        add(Entry.warning(why.formatted(other.describe(), initial.origin()), other.origin()));
      }
      add(initial);
    }
    for (String state : declared.get(Kind.EQUATION)) {
      if (!started.containsKey(state)) {
        add(Entry.of(Kind.INITIAL, state, Expr.ZERO, ""));
      }
    }
    entries.forEach(this::requireSeenInOrder);
    restoreNames();
    List<Entry> joined =
        OdeGlobals.withoutTimers(entries, timers).stream().map(this::respelled).toList();
    return Draft.named(title)
        .with(
            OdeGlobals.withChangedParametersAsStates(
                joined.stream().flatMap(this::builtIn).toList(),
                constants.stream().map(this::spelling).collect(Collectors.toSet())));
  }

  /** A parameter whose value is built into a sum or a shift must not seem free to change. */
  private Stream<Entry> builtIn(Entry entry) {
    if (entry.kind() != Kind.PARAMETER || !frozen.containsKey(key(entry.name()))) {
      return Stream.of(entry);
    }
    return Stream.of(
        Entry.of(Kind.QUANTITY, entry.name(), entry.formula(), entry.origin()),
        Entry.warning(
            entry.name()
                + " counts the terms of a sum or a shift, so it is a fixed number. Change it in the"
                + " file or with --set.",
            entry.origin()));
  }

  /**
   * Refuses what a jump of our own cannot express: a change that reaches a later one through a
   * function.
   */
  private void requireSeenInOrder(Entry entry) {
    Jump jump = entry.jump();
    Set<String> changed = new HashSet<>();
    for (var change :
        (jump == null || jump.order() != null ? Map.<String, Expr>of() : jump.assignments())
            .entrySet()) {
      List<String> called = functions(change.getValue());
      for (String name : Traverser.forGraph(this::readByFunction).breadthFirst(called)) {
        if (changed.contains(name)) {
          throw entry.error(
              "this event changes %s and then calls a function that reads it. Pass it as an argument."
                  .formatted(name));
        }
      }
      changed.add(change.getKey());
    }
  }

  private static List<String> functions(Expr formula) {
    return formula.nodes().stream()
        .filter(e -> e.op() == Op.APPLY)
        .map(e -> key(e.name()))
        .toList();
  }

  private List<String> readByFunction(String name) {
    Entry entry = defined.get(name);
    return entry == null || entry.kind() != Kind.FUNCTION
        ? List.of()
        : uses(entry).stream().map(SourceLine::key).toList();
  }

  private String spelling(String name) {
    return spellings.computeIfAbsent(key(name), key -> name);
  }

  private Entry respelled(Entry entry) {
    String name = spelling(entry.name());
    Jump jump = entry.jump();
    if (jump != null) {
      return Entry.of(jump.map(this::spelling, e -> respelled(entry, e, "t")), entry.origin());
    } else if (entry.kind() == Kind.UNIT || entry.kind() == Kind.WARNING) {
      return new Entry(entry.kind(), name, entry.arguments(), Expr.ZERO, null, entry.origin());
    }
    Entry twin = defined.get(key(entry.name()));
    if (entry.kind() == Kind.OUTPUT
        && (name.equals("t") || twin != null && twin.kind() == Kind.EQUATION)) {
      name += "_aux";
    }
    // A model keeps the name t for time itself, so an argument called t needs another.
    boolean hidesTime = entry.arguments().stream().anyMatch(a -> key(a).equals("t"));
    String time = hidesTime ? spareName(entry) : "t";
    List<String> arguments =
        entry.arguments().stream().map(a -> key(a).equals("t") ? time : spelling(a)).toList();
    Expr formula = respelled(entry, entry.formula(), time);
    return new Entry(entry.kind(), name, arguments, formula, null, entry.origin());
  }

  private Expr respelled(Entry entry, Expr formula, String time) {
    return formula.rewrite(
        node ->
            switch (node.op()) {
              case SYMBOL -> Expr.symbol(node.hasTime() ? time : spelling(node.name()));
              case APPLY ->
                  key(node.name()).equals("shift")
                      ? shifted(entry, node)
                      : Expr.apply(spelling(node.name()), node.args());
              default -> node;
            });
  }

  private String spareName(Entry function) {
    Set<String> taken = new HashSet<>();
    Stream.concat(uses(function).stream(), function.arguments().stream())
        .forEach(name -> taken.add(spelling(name)));
    return Names.free("u", taken::contains);
  }

  /** shift(u0, k) is the k-th name declared after u0. */
  private Expr shifted(Entry entry, Expr call) {
    String first = key(call.arg(0).name());
    Entry base = call.arg(0).op() == Op.SYMBOL ? defined.get(first) : null;
    double by = call.args().size() == 2 ? constant(call.arg(1), () -> this) : Double.NaN;
    if (call.args().size() == 2
        && call.arg(1).symbols().stream()
            .anyMatch(s -> entry.arguments().stream().anyMatch(s::equalsIgnoreCase))) {
      by = Double.NaN;
    }
    if (base == null || !Double.isFinite(by)) {
      throw unsupportedShift(entry, "needs a declared name and a fixed number");
    }
    List<String> order = declared.get(order(base));
    double position = positions.getOrDefault(first, 0) + (double) (long) by;
    if (position < 0 || position >= order.size()) {
      throw unsupportedShift(entry, "points past the names declared with " + base.name());
    }
    return Expr.symbol(spelling(order.get((int) position)));
  }

  /** The value of a formula in numbers and the constants of a file; NaN for any other. */
  double constant(Expr formula, Supplier<OdeNames> file) {
    if (formula.nodes().stream().anyMatch(e -> e.op() == Op.APPLY || e.op() == Op.INDEXED)) {
      return Double.NaN;
    }
    return Evaluator.value(formula, (String name) -> constant(key(name), file));
  }

  private double constant(String key, Supplier<OdeNames> file) {
    Entry entry = file.get().defined.get(key);
    boolean named = entry != null && entry.kind().compareTo(Kind.QUANTITY) <= 0;
    // NaN stands in meanwhile, which ends a circle of definitions.
    if (entry != null
        && named
        && depth < MAX_DEPTH
        && frozen.putIfAbsent(key, Double.NaN) == null) {
      depth++;
      frozen.put(key, settings.apply(key).orElse(constant(entry.formula(), file)));
      depth--;
    }
    return frozen.getOrDefault(key, Double.NaN);
  }

  private static InputException unsupportedShift(Entry entry, String why) {
    return entry.error("shift in " + entry.describe() + " " + why + ". Write the name itself.");
  }

  /** XPPAUT works out a derived parameter once, so one that varies would mean something else. */
  private void requireConstantDerived() {
    ListMultimap<String, String> users = ArrayListMultimap.create();
    defined.forEach((key, entry) -> uses(entry).forEach(name -> users.put(key(name), key)));
    List<String> varying = new ArrayList<>(declared.get(Kind.EQUATION));
    varying.add("t");
    for (String key : Traverser.<String>forGraph(users::get).breadthFirst(varying)) {
      Entry entry = defined.get(key);
      if (entry != null && constants.contains(key)) {
        throw entry.error(
            "the derived parameter " + entry.name() + " depends on t or a state. Remove the '!'.");
      }
    }
  }
}
