package org.lieavg.internal;

/**
 * A public class whose contents other packages of lieavg reach through {@link Internals}, so that
 * sharing them adds no method to the API.
 */
public abstract class Facade<T> {
  final T contents;

  protected Facade(T contents) {
    this.contents = contents;
  }
}
