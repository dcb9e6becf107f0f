package org.lieavg.internal;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Crosses between public classes and what they hold. */
public final class Internals {
  private static final Map<Class<?>, Function<Object, ?>> MAKERS = new ConcurrentHashMap<>();

  private Internals() {}

  public static <T> T of(Facade<T> facade) {
    return facade.contents;
  }

  /** Called by a facade's static initialiser, to lend its non-public constructor to wrap. */
  public static <T, F extends Facade<T>> void lend(
      Class<F> type, Class<T> contents, Function<T, F> constructor) {
    MAKERS.put(type, constructor.compose(contents::cast));
  }

  public static <T, F extends Facade<T>> F wrap(Class<F> type, T contents) {
    try {
      MethodHandles.lookup().ensureInitialized(type);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(type + " is not public", e);
    }
    return type.cast(Objects.requireNonNull(MAKERS.get(type), "no constructor").apply(contents));
  }
}
