package org.lieavg.internal.io;

import org.lieavg.InputException;

/**
 * One statement of an .ode file.
 *
 * @param origin its file and line, as "chemistry.ode:7"
 */
record OdeLine(String origin, String text) {
  InputException error(String message) {
    return new InputException(origin + ": " + message);
  }

  InputException unsupported(String what, String advice) {
    return error(what + " not supported. " + advice);
  }
}
