package org.lieavg.internal.files.kpp;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.files.SourceLine;

/** Finds the assignments in KPP's inline code, which is Fortran, C or MATLAB and is never run. */
final class KppCode {
  /**
   * A statement that may change something.
   *
   * @param target a name with any index, as in C(ind_O3); empty for a call
   * @param plain whether it is an assignment outside every condition and loop
   */
  record Statement(SourceLine line, String target, String value, boolean plain) {}

  private static final String TARGET = "([A-Za-z_]\\w*+(?: *+[(\\[][^=()\\[\\]]*+[)\\]])?)";
  private static final Pattern ASSIGNMENT = Pattern.compile(TARGET + " *+=(?!=)(.*)");
  private static final Pattern ANY_CHANGE = Pattern.compile("\\b" + TARGET + " *+[-+*/]?=(?!=)");
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?i)^(?:(?:real|integer|double precision)\\b[^:]*+::|(?:(?:const|static|double|float) ++)++)\\s*+");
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
      String text = DECLARATION.matcher(line.text()).replaceFirst("");
      Matcher assignment = ASSIGNMENT.matcher(text);
      if (assignment.matches()) {
        statements.add(
            new Statement(line, assignment.group(1), assignment.group(2).strip(), depth == 0));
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
        text = text.replaceFirst("/\\*.*|^\\s*#.*", "").replaceAll("[{}]", ";$0;");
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
    int depth = 0;
    int from = 0;
    pending.append(';');
    for (int i = 0; i < pending.length(); i++) {
      char c = pending.charAt(i);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == ';' && depth <= 0 || i == pending.length() - 1) {
        statements.add(new SourceLine(origin, pending.substring(from, i).strip()));
        from = i + 1;
      }
    }
    pending.setLength(0);
  }
}
