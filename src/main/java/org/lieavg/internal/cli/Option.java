package org.lieavg.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.files.WholeFile;

/** An option of a command, and the values that it was given. A value is null if there was none. */
final class Option {
  /** As "--order"; empty for the operands, which follow no option. */
  final String name;

  /** What stands for the value in the help; empty for a switch. */
  final String label;

  final String help;
  private final List<String> values = new ArrayList<>();
  private boolean required;
  private boolean repeatable;

  Option(String name, String label, String help) {
    this.name = name;
    this.label = label;
    this.help = help;
  }

  Option required() {
    required = true;
    return this;
  }

  Option repeatable() {
    repeatable = true;
    return this;
  }

  boolean isOperand() {
    return name.isEmpty();
  }

  boolean isMissing() {
    return required && values.isEmpty();
  }

  /** Takes one more value, unless there is no room for it. */
  boolean take(String value) {
    return (repeatable || values.isEmpty()) && values.add(value);
  }

  String synopsis() {
    return (name + " " + label).strip();
  }

  boolean given() {
    return !values.isEmpty();
  }

  /** Whether a switch is on. */
  boolean on() {
    return given();
  }

  List<String> all() {
    return values;
  }

  /** The value of an option that is required or known to be given. */
  String text() {
    return values.get(0);
  }

  @Nullable Path path() {
    return given() ? WholeFile.path(text()) : null;
  }

  @Nullable Integer integer() {
    return given() ? wholeNumber() : null;
  }

  /** As {@link #text}. */
  int wholeNumber() {
    try {
      return Integer.parseInt(text());
    } catch (NumberFormatException e) {
      throw error("give a whole number.");
    }
  }

  /** As {@link #text}. */
  double decimal() {
    try {
      return Double.parseDouble(text());
    } catch (NumberFormatException e) {
      throw error("give a number such as 1e-6.");
    }
  }

  /** As {@link #text}, for a number or a constant formula such as 1/24. */
  double number() {
    return new Assignment(name + " " + text(), "", text()).number();
  }

  /** As {@link #text}, for numbers parted by commas. */
  double[] point() {
    return Stream.of(text().split(",", -1))
        .mapToDouble(part -> new Assignment(name + " " + text(), "", part.strip()).number())
        .toArray();
  }

  /** One of these words, by default the first. */
  String choice(List<String> words) {
    String word = given() ? text().toLowerCase(Locale.ROOT).replace('_', '-') : words.get(0);
    if (!words.contains(word)) {
      int last = words.size() - 1;
      throw error(
          "choose " + String.join(", ", words.subList(0, last)) + " or " + words.get(last) + ".");
    }
    return word;
  }

  private InputException error(String advice) {
    return new InputException(name + " " + text() + ": " + advice);
  }
}
