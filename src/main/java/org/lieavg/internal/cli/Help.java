package org.lieavg.internal.cli;

import java.util.List;
import java.util.Objects;

/** The pages of help, for a terminal of 80 columns. */
final class Help {
  private static final int WIDTH = 80;
  private static final int OPTION_COLUMN = 28;
  private static final int COMMAND_COLUMN = 18;
  private static final String EXIT_STATUS =
      "\nExit status: 0 done, 2 bad input, 3 the computation failed.\n";

  private Help() {}

  static String of(List<Command> commands) {
    var page = new StringBuilder("Usage: lieavg COMMAND [OPTIONS]\n");
    page.append("Averages time-periodic ODEs by Lie transforms.\n\nCommands:\n");
    commands.forEach(command -> page.append(row(command.name, command.summary, COMMAND_COLUMN)));
    page.append(row("help COMMAND", "Show a command's options, as does --help.", COMMAND_COLUMN));
    page.append(row("--version", "Print the version.", COMMAND_COLUMN));
    return page + EXIT_STATUS;
  }

  static String of(Command command) {
    String head = "Usage: lieavg " + command.name;
    var usage = new StringBuilder(head);
    var operands = new StringBuilder();
    var options = new StringBuilder();
    for (Option option : command.options) {
      if (option.name.isEmpty() || option.isMissing()) {
        usage.insert(
            option.name.isEmpty() ? head.length() : usage.length(), " " + option.synopsis());
      }
      (option.name.isEmpty() ? operands : options)
          .append(row(option.synopsis(), option.help, OPTION_COLUMN));
    }
    var page = new StringBuilder(usage + (options.isEmpty() ? "\n" : " [OPTIONS]\n"));
    page.append(row("", command.summary, 0)).append(operands).append(options);
    if (!command.examples.isEmpty()) {
      page.append("\nExamples:\n  ").append(String.join("\n  ", command.examples)).append('\n');
    }
    return page + EXIT_STATUS;
  }

  static String version() {
    String version = Help.class.getPackage().getImplementationVersion();
    return "lieavg " + Objects.requireNonNullElse(version, "(not packaged)") + "\n";
  }

  /** A term, and its text wrapped from a column on. */
  private static String row(String term, String text, int column) {
    var lines = new StringBuilder();
    var line = new StringBuilder(term.isEmpty() ? "" : "  " + term);
    boolean full = line.length() >= column && !term.isEmpty();
    for (String word : text.split(" ")) {
      if (full || line.length() + 1 + word.length() > WIDTH) {
        lines.append(line).append('\n');
        line.setLength(0);
        full = false;
      }
      int gap = line.length() > column ? 1 : column - line.length();
      line.append(" ".repeat(gap)).append(word);
    }
    return lines.append(line).append('\n').toString();
  }
}
