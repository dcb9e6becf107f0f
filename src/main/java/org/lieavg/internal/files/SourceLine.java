package org.lieavg.internal.files;

import java.util.Locale;
import org.lieavg.InputException;
import org.lieavg.internal.model.Entry;

/**
 * One statement of a model file.
 *
 * @param origin its file and line, as "chemistry.ode:7"
 * @param array whether it is one of those that a line with a range stands for
 */
public record SourceLine(String origin, String text, boolean array) {
  public SourceLine(String origin, String text) {
    this(origin, text, false);
  }

  /** What a name is looked up by: XPPAUT and KPP both ignore case. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  public SourceLine with(String next) {
    return new SourceLine(origin, next, array);
  }

  public InputException error(String message) {
    return new InputException(origin + ": " + message);
  }

  public InputException unsupported(String what, String advice) {
    return error(what + " not supported. " + advice);
  }

  public Entry warning(String message) {
    return Entry.warning(message, origin);
  }
}
