package org.lieavg.internal.series.triangle;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Poly;

/** A vector field with one polynomial for each state. It remembers its Jacobian. */
public final class Field<C> {
  private final List<Poly<C>> components;
  @Nullable List<Map<Integer, Poly<C>>> jacobian;

  public Field(List<Poly<C>> components) {
    this.components = List.copyOf(components);
  }

  public List<Poly<C>> components() {
    return components;
  }

  public boolean isZero() {
    return components.stream().allMatch(Poly::isZero);
  }
}
