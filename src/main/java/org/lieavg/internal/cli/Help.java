package org.lieavg.internal.cli;

import com.google.common.base.Strings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.cli.help.TextHelpAppendable;
import org.apache.commons.cli.help.TextStyle;

/** The pages of help, for a terminal of 80 columns. */
final class Help {
  private static final int WIDTH = 80;
  private static final String EXIT_STATUS =
      "\nExit status: 0 done, 2 bad input, 3 the computation failed.\n";

  private Help() {}

  static String of(List<Command> commands) throws IOException {
    Map<String, String> rows = new LinkedHashMap<>();
    commands.forEach(command -> rows.put(command.name, command.summary));
    rows.put("help COMMAND", "Show a command's options, as does --help.");
    rows.put("--version", "Print the version.");
    return page("COMMAND [OPTIONS]", "Averages time-periodic ODEs by Lie transforms.", rows)
        + EXIT_STATUS;
  }

  static String of(Command command) throws IOException {
    List<Option> options = new ArrayList<>(command.options);
    options.sort(Comparator.comparing(option -> !option.isOperand()));
    var usage = new StringBuilder(command.name);
    Map<String, String> rows = new LinkedHashMap<>();
    for (Option option : options) {
      rows.put(option.synopsis(), option.help);
      if (option.isOperand() || option.isMissing()) {
        usage.append(' ').append(option.synopsis());
      }
    }
    usage.append(options.stream().allMatch(Option::isOperand) ? "" : " [OPTIONS]");
    String examples =
        command.examples.isEmpty()
            ? ""
            : "\nExamples:\n  " + String.join("\n  ", command.examples) + "\n";
    return page(usage.toString(), command.summary, rows) + examples + EXIT_STATUS;
  }

  static String version() {
    String version = Help.class.getPackage().getImplementationVersion();
    return "lieavg " + Objects.requireNonNullElse(version, "(not packaged)") + "\n";
  }

  private static String page(String usage, String summary, Map<String, String> rows)
      throws IOException {
    var page = new StringBuilder("Usage: lieavg " + usage + "\n");
    var text = new TextHelpAppendable(page);
    text.printWrapped(summary + "\n", TextStyle.builder().setMaxWidth(WIDTH).get());
    int column = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 4;
    TextStyle hanging = TextStyle.builder().setMaxWidth(WIDTH).setIndent(column).get();
    for (Map.Entry<String, String> row : rows.entrySet()) {
      text.printWrapped(Strings.padEnd("  " + row.getKey(), column, ' ') + row.getValue(), hanging);
    }
    return page.toString();
  }
}
