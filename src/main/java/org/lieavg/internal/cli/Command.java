package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.lieavg.InputException;
import org.lieavg.internal.Names;

/**
 * A command of {@code lieavg}, made for one call. Its options are fields, in the order of its help.
 * commons-cli parses them: a library that binds annotations takes as long as a small run.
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
    CommandLine line = commandLine(words);
    List<String> operands = new ArrayList<>(line.getArgList());
    List<String> missing = new ArrayList<>();
    for (Option option : options) {
      if (option.isOperand()) {
        while (!operands.isEmpty() && option.take(operands.get(0))) {
          operands.remove(0);
        }
      }
      for (var given : line.getOptions()) {
        if (option.name.equals("--" + given.getLongOpt()) && !option.take(given.getValue(""))) {
          throw misuse(option.name + " is given twice. Keep one of them.");
        }
      }
      if (option.isMissing()) {
        missing.add(option.synopsis());
      }
    }
    if (!operands.isEmpty()) {
      throw misuse(
          Names.quote(operands.get(0))
              + " belongs to no option. Put quotes around a value with spaces.");
    } else if (!missing.isEmpty()) {
      throw misuse("Missing " + String.join(" and ", missing) + ".");
    }
  }

  private CommandLine commandLine(List<String> words) {
    var grammar = new Options();
    List<String> known = new ArrayList<>();
    for (Option option : options) {
      if (!option.isOperand()) {
        known.add(option.name);
        grammar.addOption(
            null, option.name.substring(2), !option.label.isEmpty(), option.synopsis());
      }
    }
    try {
      return DefaultParser.builder()
          .setAllowPartialMatching(false)
          .setStripLeadingAndTrailingQuotes(false)
          .get()
          .parse(grammar, words.toArray(new String[0]));
    } catch (UnrecognizedOptionException e) {
      String key = e.getOption().split("=", 2)[0];
      throw misuse(
          known.contains(key)
              ? key + " is a switch, and takes no value."
              : "Unknown option " + Names.quote(key) + "." + Names.suggest(key, known));
    } catch (MissingArgumentException e) {
      throw misuse(
          "--%s needs a value, as in %s."
              .formatted(e.getOption().getLongOpt(), e.getOption().getDescription()));
    } catch (ParseException e) {
      throw misuse(e.getMessage() + ".");
    }
  }

  private InputException misuse(String message) {
    return new InputException(message + "\nSee 'lieavg " + name + " --help'.");
  }
}
