package org.lieavg.internal.io;

import org.lieavg.InputException;
import org.lieavg.internal.model.Entry;

/**
 * One statement of a model file.
 *
 * @param origin its file and line, as "chemistry.ode:7"
 * @param array whether it is one of those that a line with a range stands for
 */
record SourceLine(String origin, String text, boolean array) {
  SourceLine(String origin, String text) {
    this(origin, text, false);
  }

  SourceLine with(String next) {
    return new SourceLine(origin, next, array);
  }

  InputException error(String message) {
    return new InputException(origin + ": " + message);
  }

  InputException unsupported(String what, String advice) {
    return error(what + " not supported. " + advice);
  }

  Entry warning(String message) {
    return Entry.warning(message, origin);
  }
}
