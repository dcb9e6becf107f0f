package org.lieavg.internal.model;

import com.google.common.base.Suppliers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;

/** A model as written: an immutable list of entries, to which adding one costs nothing. */
public final class Draft {
  private record Link(Entry entry, @Nullable Link previous) {}

  /** The number tells apart the entries that have no name, which never replace one another. */
  private record Key(Kind family, String name, int number) {
    // Written out, since generating these two takes a new JVM tens of milliseconds.
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && family == that.family
          && name.equals(that.name)
          && number == that.number;
    }

    @Override
    public int hashCode() {
      return Objects.hash(family, name, number);
    }
  }

  private static final List<Kind> OF_SPECIES = List.of(Kind.EQUATION, Kind.INITIAL);

  private final Supplier<List<Entry>> entries = Suppliers.memoize(this::inForce);
  private final String name;
  private final @Nullable Link last;
  private final @Nullable Function<Definition, Change> frame;

  private Draft(String name, @Nullable Link last, @Nullable Function<Definition, Change> frame) {
    this.name = name;
    this.last = last;
    this.frame = frame;
  }

  public static Draft named(String name) {
    return new Draft(name, null, null);
  }

  /** Adds an entry, which takes the place of an earlier one of its family and name. */
  public Draft with(Entry entry) {
    return new Draft(name, new Link(entry, last), frame);
  }

  public Draft with(List<Entry> entries) {
    Draft draft = this;
    for (Entry entry : entries) {
      draft = draft.with(entry);
    }
    return draft;
  }

  public Draft without(Kind kind) {
    return withOnly(entries().stream().filter(e -> e.kind() != kind).toList());
  }

  Draft withOnly(List<Entry> kept) {
    return new Draft(name, null, frame).with(kept);
  }

  /** Sets how to get the variables that are averaged from the model in the user's own. */
  public Draft withFrame(Function<Definition, Change> next) {
    return new Draft(name, last, next);
  }

  public String name() {
    return name;
  }

  public @Nullable Function<Definition, Change> frame() {
    return frame;
  }

  /**
   * The entries in force, in the order in which their names first came. A species that nothing else
   * defines has the equation 0, to which its reactions add, and starts at 0 unless it is given
   * more.
   */
  public List<Entry> entries() {
    return entries.get();
  }

  private List<Entry> inForce() {
    Deque<Entry> all = new ArrayDeque<>();
    Set<String> fixed = new HashSet<>();
    for (Link link = last; link != null; link = link.previous) {
      all.push(link.entry);
      if (link.entry.kind().family() == Kind.QUANTITY) {
        fixed.add(link.entry.name());
      }
    }
    Map<Key, Entry> current = new LinkedHashMap<>();
    for (Entry entry : all) {
      int number = entry.name().isEmpty() ? current.size() : 0;
      current.put(new Key(entry.kind().family(), entry.name(), number), entry);
      Reaction reaction = entry.reaction();
      for (String species : reaction == null ? Set.<String>of() : reaction.species()) {
        for (Kind kind : fixed.contains(species) ? List.<Kind>of() : OF_SPECIES) {
          current.putIfAbsent(
              new Key(kind, species, 0), Entry.of(kind, species, Expr.ZERO, entry.origin()));
        }
      }
    }
    return List.copyOf(current.values());
  }

  public boolean hasState(String state) {
    for (Link link = last; link != null; link = link.previous) {
      Reaction reaction = link.entry.reaction();
      if (link.entry.kind() == Kind.EQUATION && link.entry.name().equals(state)
          || reaction != null
              && (reaction.reactants().containsKey(state)
                  || reaction.products().containsKey(state))) {
        return true;
      }
    }
    return false;
  }

  /** The draft without the equation and the initial value of a state. */
  public Draft withoutState(String state) {
    List<Entry> kept =
        entries().stream()
            .filter(
                e ->
                    !e.name().equals(state)
                        || !OF_SPECIES.contains(e.kind()) && e.kind() != Kind.SCALE)
            .toList();
    return withOnly(kept);
  }

  public List<Entry> entries(Kind kind) {
    return entries().stream().filter(entry -> entry.kind() == kind).toList();
  }

  /** Checks the entries and resolves their names. */
  public Definition resolve() {
    return Definition.of(ComplexStates.split(this));
  }
}
