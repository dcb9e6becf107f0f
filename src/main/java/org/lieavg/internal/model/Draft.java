package org.lieavg.internal.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Entry.Kind;

/** A model as written: an immutable list of entries, to which adding one costs nothing. */
public final class Draft {
  private record Link(Entry entry, @Nullable Link previous) {}

  /** The number tells apart the entries that have no name, which never replace one another. */
  private record Key(Kind family, String name, int number) {}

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

  /** The entries in force, in the order in which their names first came. */
  public List<Entry> entries() {
    Deque<Entry> all = new ArrayDeque<>();
    for (Link link = last; link != null; link = link.previous) {
      all.push(link.entry);
    }
    Map<Key, Entry> current = new LinkedHashMap<>();
    for (Entry entry : all) {
      int number = entry.name().isEmpty() ? current.size() : 0;
      current.put(new Key(entry.kind().family(), entry.name(), number), entry);
    }
    return List.copyOf(current.values());
  }

  public boolean hasState(String state) {
    for (Link link = last; link != null; link = link.previous) {
      if (link.entry.kind() == Kind.EQUATION && link.entry.name().equals(state)) {
        return true;
      }
    }
    return false;
  }

  public List<Entry> entries(Kind kind) {
    return entries().stream().filter(entry -> entry.kind() == kind).toList();
  }

  /** Checks the entries and resolves their names. */
  public Definition resolve() {
    return Definition.of(this);
  }
}
