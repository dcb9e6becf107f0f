package org.lieavg.internal;

import java.lang.reflect.Constructor;

/** Crosses between public classes and what they hold. */
public final class Internals {
  private Internals() {}

  public static <T> T of(Facade<T> facade) {
    return facade.contents;
  }

  /** Calls the facade's non-public constructor that takes just its contents. */
  public static <T, F extends Facade<T>> F wrap(Class<F> type, T contents) {
    try {
      Constructor<F> constructor = type.getDeclaredConstructor(contents.getClass());
      constructor.setAccessible(true);
      return constructor.newInstance(contents);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot make a " + type.getSimpleName(), e);
    }
  }
}
