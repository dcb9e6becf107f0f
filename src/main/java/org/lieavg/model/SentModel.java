package org.lieavg.model;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.symbolic.expression.Expr;

/**
 * The serialised form of a model: what was written, and nothing that was compiled.
 *
 * @param allNodes arguments before what uses them; first by name, so that serialisation meets them
 *     first and never recurses down a deep formula
 */
record SentModel(
    List<Expr> allNodes,
    String name,
    List<Entry> entries,
    @Nullable Function<Definition, Change> frame)
    implements Serializable {

  static SentModel of(Draft draft) {
    List<Entry> entries = draft.entries();
    List<Expr> nodes =
        entries.stream()
            .flatMap(e -> e.formulas().stream())
            .flatMap(e -> e.nodes().stream())
            .toList();
    return new SentModel(nodes, draft.name(), entries, draft.frame());
  }

  private Object readResolve() {
    Draft draft = frame == null ? Draft.named(name) : Draft.named(name).withFrame(frame);
    return Internals.wrap(Model.class, draft.with(entries).resolve());
  }
}
