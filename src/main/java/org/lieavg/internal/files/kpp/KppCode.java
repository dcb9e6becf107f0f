package org.lieavg.internal.files.kpp;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.files.SourceLine;

/**
 * Finds the assignments in KPP's inline code, which is Fortran, C or MATLAB and is never run as
 * code.
 */
final class KppCode {
  /**
   * A statement that may change something.
   *
   * @param target a name with any index, as in C(ind_O3); empty for a call
   * @param plain whether it is an assignment outside every condition and loop
   */
  record Statement(SourceLine line, String target, String value, boolean plain) {}

  /** A variable that the code declares, and whether it holds whole numbers. */
  record Declared(String name, boolean whole) {}

  private static final String TARGET = "([A-Za-z_]\\w*+(?: *+[(\\[][^=()\\[\\]]*+[)\\]])?)";
  private static final Pattern ASSIGNMENT = Pattern.compile(TARGET + " *+=(?!=)(.*)");
  private static final Pattern ANY_CHANGE = Pattern.compile("\\b" + TARGET + " *+[-+*/]?=(?!=)");
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?i)(?:(?:real|integer|double precision|kpp_real)\\b[^:]*+::"
              + "|(?:(?:const|static|extern|unsigned|long|short|int|integer|double|precision|float|kpp_real"
              + "|real)(?:\\*\\d|\\(\\w++\\))? ++)++)\\s*+(.*)|parameter *+\\((.*)\\)");
  private static final Pattern WHOLE =
      Pattern.compile(
          "(?i)(?:(?:const|static|extern) ++)*+(?:integer|int|long(?! double)|short|unsigned)\\b");
  private static final Pattern ITEM =
      Pattern.compile("([A-Za-z_]\\w*+) *+(?:[(\\[][^=]*+)?(?:=.*)?");
  private static final Pattern OPENS =
      Pattern.compile(
          "(?i)(?:\\w++ *+: *+)?(?:if\\b.*\\bthen|do\\b.*|select\\b.*|where *+\\([^=]*\\))");
  private static final Pattern MATLAB_OPENS = Pattern.compile("(?:if|for|while|switch)\\b.*");
  private static final Pattern CLOSES =
      Pattern.compile("(?i)end(?: *+(?:if|do|select|where)\\b.*)?|\\d++ ++continue");
  private static final Pattern CALL =
      Pattern.compile("(?i)(?:.*\\W)?call ++\\w.*|\\w++ *+\\(.*\\)");
  private static final Pattern HARMLESS =
      Pattern.compile("(?i)(?:print|write|printf|disp|if|else|for|while|do|real|integer)\\b.*");

  private static final Pattern FUNCTION =
      Pattern.compile("(?i)\\b(?:function|double|float|KPP_REAL) ++(?:\\w++ *+= *+)?(\\w++) *+\\(");

  private KppCode() {}

  /** The language is the start of a block's type: F90, F77, C or MATLAB. */
  static List<Statement> statements(List<SourceLine> lines, String language) {
    List<Statement> statements = new ArrayList<>();
    int depth = 0;
    for (SourceLine line : joined(lines, language)) {
      Interrupts.check();
      String text = line.text();
      List<String> declared = items(text);
      int before = statements.size();
      for (String item : declared.isEmpty() ? List.of(text) : declared) {
        Matcher assignment = ASSIGNMENT.matcher(item);
        if (assignment.matches()) {
          statements.add(
              new Statement(line, assignment.group(1), assignment.group(2).strip(), depth == 0));
        }
      }
      if (!declared.isEmpty() || statements.size() > before) {
        continue;
      } else if (text.equals("{")
          || (language.equals("MATLAB") ? MATLAB_OPENS : OPENS).matcher(text).matches()
              && !language.equals("C")) {
        depth++;
      } else if (text.equals("}") || CLOSES.matcher(text).matches()) {
        depth = Math.max(0, depth - 1);
      }
      Matcher change = ANY_CHANGE.matcher(text);
      while (change.find()) {
        statements.add(new Statement(line, change.group(1), "", false));
      }
      if (CALL.matcher(text).matches()
          && (!HARMLESS.matcher(text).matches()
              || text.toLowerCase(Locale.ROOT).contains("call "))) {
        statements.add(new Statement(line, "", "", false));
      }
    }
    return statements;
  }

  static List<Declared> declarations(List<SourceLine> lines, String language) {
    List<Declared> declared = new ArrayList<>();
    for (SourceLine line : joined(lines, language)) {
      for (String item : items(line.text())) {
        Matcher name = ITEM.matcher(item);
        if (name.matches()) {
          declared.add(new Declared(name.group(1), WHOLE.matcher(line.text()).lookingAt()));
        }
      }
    }
    return declared;
  }

  /** What a declaration lists, such as "a = 1" and "b(3)"; nothing for another statement. */
  private static List<String> items(String statement) {
    Matcher declaration = DECLARATION.matcher(statement);
    return declaration.matches()
        ? parts(declaration.group(declaration.group(1) != null ? 1 : 2), ',')
        : List.of();
  }

  /** The functions that some code defines, as statements that set their names. */
  static List<Statement> functions(List<SourceLine> lines, String language) {
    List<Statement> functions = new ArrayList<>();
    for (SourceLine line : joined(lines, language)) {
      Matcher head = FUNCTION.matcher(line.text());
      if (head.find()) {
        functions.add(new Statement(line, head.group(1), "", false));
      }
    }
    return functions;
  }

  /** The statements without comments, with continued lines joined. A brace of C's is one. */
  private static List<SourceLine> joined(List<SourceLine> lines, String language) {
    List<SourceLine> statements = new ArrayList<>();
    StringBuilder pending = new StringBuilder();
    String origin = "";
    boolean inComment = false;
    boolean continued = false;
    for (SourceLine line : lines) {
      String text = line.text();
      if (language.equals("C")) {
        text = (inComment ? "/*" + text : text).replaceAll("/\\*.*?\\*/|//.*", " ");
        inComment = text.contains("/*");
        text = text.replaceFirst("/\\*.*", "").replaceAll("[{}]", ";$0;");
      } else if (language.equals("F77") && text.matches("[cC*](?:\\s.*)?|[cC]\\W[^=]*")) {
        continue;
      } else {
        text = text.replaceFirst(language.equals("MATLAB") ? "%.*" : "!.*", "");
      }
      if (text.isBlank()) {
        continue;
      } else if (language.equals("F77") && text.matches(" {5}[^\\s0A-Za-z].*")) {
        text = text.substring(6);
      } else if (!continued) {
        split(origin, pending, statements);
        origin = line.origin();
      }
      text = text.strip();
      continued =
          language.equals("C") ? !text.endsWith(";") : text.endsWith("&") || text.endsWith("...");
      pending.append(text.replaceAll("^&|&$|\\.\\.\\.$", "")).append(' ');
    }
    split(origin, pending, statements);
    return statements;
  }

  private static void split(String origin, StringBuilder pending, List<SourceLine> statements) {
    parts(pending.toString(), ';').forEach(part -> statements.add(new SourceLine(origin, part)));
    pending.setLength(0);
  }

  /** The text cut at a separator outside brackets. */
  private static List<String> parts(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      if (c == separator && depth <= 0) {
        parts.add(text.substring(from, i).strip());
        from = i + 1;
      }
    }
    parts.add(text.substring(from).strip());
    return parts;
  }
}
