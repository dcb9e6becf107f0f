package org.lieavg.internal.files.kpp;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.files.WholeFile;

/** A KPP file and those that it includes, cut into sections and statements, without comments. */
final class KppSource {
  /**
   * A command with what follows it.
   *
   * @param argument the word after a command that takes one, such as F90_INIT after INLINE
   * @param lines the statements up to each semicolon; of inline code, the lines as they stand
   */
  record Section(String command, String argument, String origin, List<SourceLine> lines) {}

  /** The command under which the text of a comment {lieavg: ...} is listed. */
  static final String OWN = "lieavg:";

  static final int MAX_MEGABYTES = 16;
  static final int MAX_INCLUDES = 50;

  private static final Set<String> WITH_ARGUMENT =
      Set.of(
          ("INCLUDE MODEL INLINE LANGUAGE INTEGRATOR INTFILE DRIVER JACOBIAN HESSIAN STOICMAT DECLARE"
                  + " STOCHASTIC DOUBLE REORDER MEX DUMMYINDEX EQNTAGS FUNCTION FLUX UPPERCASEF90"
                  + " MINVERSION AUTOREDUCE GRAPH USE")
              .split(" "));
  private static final Pattern COMMAND = Pattern.compile("#[ \\t]*+(\\w*+)");
  private static final Pattern ARGUMENT = Pattern.compile("\\s*+([^\\s{}#;]++)");
  private static final Pattern END_OF_CODE = Pattern.compile("(?i)#ENDINLINE");

  private final Path folder;
  private final List<Section> sections = new ArrayList<>();
  private long characters;
  private int includes;

  private KppSource(Path folder) {
    this.folder = folder;
  }

  static List<Section> of(Path file) {
    KppSource source = new KppSource(file.resolveSibling(""));
    source.sections.add(new Section("", "", "", new ArrayList<>()));
    source.new Scanner(file, TextFile.lines(file, MAX_MEGABYTES)).read();
    return source.sections;
  }

  /** Reads one file. As in KPP, a section goes on into an included file and out of it. */
  private final class Scanner {
    private final Path file;
    private final String text;
    private final StringBuilder statement = new StringBuilder();
    private String start = "";
    private int at;
    private int line = 1;

    Scanner(Path file, List<String> lines) {
      this.file = file;
      // What word processors and web pages make of spaces and minus signs.
      this.text =
          String.join("\n", lines).replaceAll("\\h", " ").replaceAll("[\u2212\u2013]", "-") + "\n";
      characters += text.length();
    }

    void read() {
      while (at < text.length()) {
        char c = text.charAt(at);
        if (c == '{') {
          comment("}", 1);
        } else if (text.startsWith("//", at)) {
          comment("\n", 2);
        } else if (c == '#') {
          requireEnded();
          command();
        } else if (c == ';') {
          Interrupts.check();
          if (!statement.isEmpty()) {
            current().add(new SourceLine(start, statement.toString().strip()));
          }
          statement.setLength(0);
          at++;
        } else {
          if (statement.isEmpty() && !Character.isWhitespace(c)) {
            start = origin();
            statement.append(c);
          } else if (!statement.isEmpty()) {
            statement.append(c == '\n' ? ' ' : c);
          }
          moveTo(at + 1);
        }
      }
      requireEnded();
    }

    private List<SourceLine> current() {
      return sections.get(sections.size() - 1).lines();
    }

    private void requireEnded() {
      if (!statement.isEmpty()) {
        throw new SourceLine(start, "")
            .error(
                Names.quote(statement.toString().strip())
                    + " does not end with a semicolon. Add one, or put a comment in { }.");
      }
    }

    private void comment(String closing, int opening) {
      int end = text.indexOf(closing, at);
      if (end < 0) {
        throw error("this comment is never closed. End it with }.");
      }
      String inside = text.substring(at + opening, end);
      if (inside.stripLeading().startsWith(OWN)) {
        // Listed before the present section, which goes on after the comment.
        sections.add(
            sections.size() - 1,
            new Section(OWN, "", origin(), lines(inside.replaceFirst(OWN, ""))));
      }
      statement.append(statement.isEmpty() ? "" : " ");
      moveTo(end + 1);
    }

    private void command() {
      Matcher command = COMMAND.matcher(text).region(at, text.length());
      String name = command.lookingAt() ? command.group(1).toUpperCase(Locale.ROOT) : "";
      String origin = origin();
      String argument = "";
      moveTo(command.end());
      if (WITH_ARGUMENT.contains(name)) {
        Matcher word = ARGUMENT.matcher(text).region(at, text.length());
        if (!word.lookingAt()) {
          throw error("#" + name + " needs a word after it.");
        }
        argument = word.group(1);
        moveTo(word.end());
      }
      if (name.equals("INCLUDE") || name.equals("MODEL")) {
        include(name.equals("MODEL") && !argument.endsWith(".def") ? argument + ".def" : argument);
        return;
      } else if (name.equals("INLINE")) {
        Matcher end = END_OF_CODE.matcher(text);
        if (!end.find(at)) {
          throw error("this code is never closed. End it with #ENDINLINE.");
        }
        sections.add(new Section(name, argument, origin, lines(text.substring(at, end.start()))));
        moveTo(end.end());
        name = "ENDINLINE";
      }
      sections.add(new Section(name, argument, origin, new ArrayList<>()));
    }

    private void include(String name) {
      if (++includes > MAX_INCLUDES) {
        throw error("more than " + MAX_INCLUDES + " files are included. Does one include itself?");
      }
      Path included;
      List<String> lines;
      try {
        included = find(WholeFile.path(name.replace("\"", "").replace('\\', '/')));
        // KPP's table of the elements serves only its check of mass balance.
        if (name.matches("atoms(?:\\.kpp)?") && !Files.exists(included)) {
          return;
        }
        lines = TextFile.lines(included, MAX_MEGABYTES);
      } catch (InputException e) {
        throw error(String.valueOf(e.getMessage()));
      }
      Scanner inner = new Scanner(included, lines);
      if (characters > (long) MAX_MEGABYTES << 20) {
        throw error("with this file the mechanism passes the limit of " + MAX_MEGABYTES + " MB.");
      }
      inner.read();
    }

    /** Beside this file, beside the first, or among the models of a KPP installation. */
    private Path find(Path name) {
      List<Path> places = new ArrayList<>(List.of(file.resolveSibling(name), folder.resolve(name)));
      places.add(folder.resolve("../models").resolve(name));
      String home = System.getenv("KPP_HOME");
      if (home != null) {
        places.add(WholeFile.path(home).resolve("models").resolve(name));
      }
      return places.stream().filter(Files::isRegularFile).findFirst().orElse(places.get(0));
    }

    private List<SourceLine> lines(String code) {
      List<SourceLine> lines = new ArrayList<>();
      String name = TextFile.name(file);
      code.lines()
          .forEach(each -> lines.add(new SourceLine(name + ":" + (line + lines.size()), each)));
      return lines;
    }

    private void moveTo(int next) {
      for (; at < next; at++) {
        line += text.charAt(at) == '\n' ? 1 : 0;
      }
    }

    private String origin() {
      return TextFile.name(file) + ":" + line;
    }

    private InputException error(String message) {
      return new SourceLine(origin(), "").error(message);
    }
  }
}
