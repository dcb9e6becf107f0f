package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.Names;

/**
 * A command of {@code lieavg}, made for one call. Its options are fields, in the order of its help.
 * They are not bound by a library's annotations, since reading those takes as long as a small run.
 */
abstract class Command {
  final String name;
  final String summary;
  final List<String> examples;
  final List<Option> options = new ArrayList<>();

  Command(String name, String summary, String... examples) {
    this.name = name;
    this.summary = summary;
    this.examples = List.of(examples);
  }

  /**
   * Writes results to {@code out} and all else to {@code err}, and returns the exit status. It may
   * also fail by throwing: see {@link Failures}.
   */
  abstract int run(PrintWriter out, PrintWriter err) throws IOException;

  final Option option(String name, String label, String help) {
    var option = new Option(name, label, help);
    options.add(option);
    return option;
  }

  final Option flag(String name, String help) {
    return option(name, "", help);
  }

  final Option operand(String label, String help) {
    return option("", label, help);
  }

  /** Hands each option its values, given as "--to 5" or "--to=5". After "--" all are operands. */
  final void parse(List<String> words) {
    boolean ended = false;
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (!ended && word.equals("--")) {
        ended = true;
      } else if (ended || !word.startsWith("-") || word.equals("-")) {
        Option operand = find("");
        if (operand == null || !operand.take(word)) {
          throw misuse(
              Names.quote(word) + " belongs to no option. Put quotes around a value with spaces.");
        }
      } else {
        i += take(word, i + 1 < words.size() ? words.get(i + 1) : null);
      }
    }
    List<String> missing = new ArrayList<>();
    for (Option option : options) {
      if (option.isMissing()) {
        missing.add(option.synopsis());
      }
    }
    if (!missing.isEmpty()) {
      throw misuse("Missing " + String.join(" and ", missing) + ".");
    }
  }

  /** Returns 1 if the next word was the option's value, and else 0. */
  private int take(String word, @Nullable String next) {
    String key = key(word);
    Option option = find(key);
    if (option == null) {
      List<String> known = options.stream().map(o -> o.name).filter(n -> !n.isEmpty()).toList();
      throw misuse("Unknown option " + Names.quote(key) + "." + Names.suggest(key, known));
    }
    boolean attached = key.length() < word.length();
    boolean follows = !attached && !option.label.isEmpty();
    String value = attached ? word.substring(key.length() + 1) : follows ? next : "true";
    if (value == null || follows && value.startsWith("--") && find(key(value)) != null) {
      throw misuse(key + " needs a value, as in " + option.synopsis() + ".");
    } else if (!option.take(value)) {
      throw misuse(key + " is given twice. Keep one of them.");
    }
    return follows ? 1 : 0;
  }

  private static String key(String word) {
    return word.split("=", 2)[0];
  }

  private @Nullable Option find(String key) {
    for (Option option : options) {
      if (option.name.equals(key)) {
        return option;
      }
    }
    return null;
  }

  private InputException misuse(String message) {
    return new InputException(message + "\nSee 'lieavg " + name + " --help'.");
  }
}
