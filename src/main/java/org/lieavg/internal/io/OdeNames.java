package org.lieavg.internal.io;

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
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.expression.Evaluator;
import org.lieavg.internal.expression.Expr;
import org.lieavg.internal.expression.Expr.Op;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;

/** Joins a file's entries by XPPAUT's rules for names, which ignore case, into a model's draft. */
final class OdeNames {
  private record Renaming(OdeLine line, String original) {}

  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, String> spellings = new HashMap<>(Map.of("t", "t", "pi", "pi"));
  private final Map<String, Renaming> renamed = new LinkedHashMap<>();
  private final Map<String, Entry> defined = new LinkedHashMap<>();
  private final Map<String, Entry> outputs = new HashMap<>();
  private final Set<String> derived = new HashSet<>();

  /** The names in the order in which shift() counts them. */
  private final ListMultimap<Kind, String> declared = ArrayListMultimap.create();

  private final Map<String, Integer> positions = new HashMap<>();

  static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The names that an entry's formula uses, its own arguments aside. */
  private static List<String> uses(Entry entry) {
    List<String> arguments = entry.arguments().stream().map(OdeNames::key).toList();
    return entry.formula().nodes().stream()
        .filter(
            e -> e.op() == Op.APPLY || e.op() == Op.SYMBOL && !arguments.contains(key(e.name())))
        .map(Expr::name)
        .toList();
  }

  void add(Entry entry) {
    String key = key(entry.name());
    if (entry.kind().compareTo(Kind.EQUATION) <= 0 || entry.kind() == Kind.OUTPUT) {
      Entry earlier = (entry.kind() == Kind.OUTPUT ? outputs : defined).put(key, entry);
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
      positions.put(key, declared.get(entry.kind()).size());
      declared.put(entry.kind(), key);
    }
    spellings.putIfAbsent(key, entry.name());
    uses(entry).forEach(name -> spellings.putIfAbsent(key(name), name));
    entries.add(entry);
  }

  void markDerived(String name) {
    derived.add(key(name));
  }

  /** Restores a name that had to be changed for XPPAUT. */
  void rename(OdeLine line, String written, String original) {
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
    restoreNames();
    Draft draft = Draft.named(title);
    for (Entry entry : entries) {
      draft = draft.with(respelled(entry));
    }
    Set<String> started = new HashSet<>();
    entries.stream().filter(e -> e.kind() == Kind.INITIAL).forEach(e -> started.add(key(e.name())));
    for (String state : declared.get(Kind.EQUATION)) {
      if (!started.contains(state)) {
        draft = draft.with(Entry.of(Kind.INITIAL, spelling(state), Expr.ZERO, ""));
      }
    }
    return draft;
  }

  private String spelling(String name) {
    return spellings.computeIfAbsent(key(name), key -> name);
  }

  private Entry respelled(Entry entry) {
    String name = spelling(entry.name());
    if (entry.kind() == Kind.UNIT) {
      return new Entry(Kind.UNIT, name, entry.arguments(), Expr.ZERO, null, entry.origin());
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
    Expr formula =
        entry
            .formula()
            .rewrite(
                node ->
                    switch (node.op()) {
                      case SYMBOL -> Expr.symbol(node.hasTime() ? time : spelling(node.name()));
                      case APPLY ->
                          key(node.name()).equals("shift")
                              ? shifted(entry, node)
                              : Expr.apply(spelling(node.name()), node.args());
                      default -> node;
                    });
    return new Entry(entry.kind(), name, arguments, formula, null, entry.origin());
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
    double by = call.args().size() == 2 ? constant(call.arg(1)) : Double.NaN;
    if (base == null || !Double.isFinite(by)) {
      throw unsupportedShift(entry, "needs a declared name and a fixed number");
    }
    List<String> order = declared.get(base.kind());
    double position = positions.getOrDefault(first, 0) + (double) (long) by;
    if (position < 0 || position >= order.size()) {
      throw unsupportedShift(entry, "points past the names declared with " + base.name());
    }
    return Expr.symbol(spelling(order.get((int) position)));
  }

  private static double constant(Expr e) {
    boolean calls = e.nodes().stream().anyMatch(node -> node.op() == Op.APPLY);
    return calls || e.hasTime() ? Double.NaN : Evaluator.value(e, Map.of());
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
      if (entry != null && derived.contains(key)) {
        throw entry.error(
            "the derived parameter " + entry.name() + " depends on t or a state. Remove the '!'.");
      }
    }
  }
}
