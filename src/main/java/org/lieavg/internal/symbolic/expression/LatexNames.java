package org.lieavg.internal.symbolic.expression;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names and free text in math mode, in the LaTeX that MathJax 2, MathJax 3 and TeX all read. */
public final class LatexNames {
  private static final List<String> COMMANDS =
      List.of(
          ("alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu"
                  + " xi pi rho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta"
                  + " Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega")
              .split(" "));

  /** MathJax prints a backslash inside \text as it stands, so these are set outside it. */
  private static final Map<Character, String> SIGNS =
      Map.of(
          '\\', "\\backslash{}",
          '^', "{\\wedge}",
          '~', "{\\sim}",
          '<', "{<}",
          '>', "{>}",
          '|', "{|}",
          '"', "\\text{''}",
          '`', "\\text{'}");

  private static final Pattern SUBSCRIPTED = Pattern.compile("([^_]+)_(.+)|([^_\\d]+)(\\d+)");

  private LatexNames() {}

  /** A name as a symbol: theta is a Greek letter, and x1 and k_on have subscripts. */
  public static String symbol(String name) {
    Matcher parts = SUBSCRIPTED.matcher(name);
    if (!parts.matches()) {
      return word(name);
    }
    int group = parts.group(1) != null ? 1 : 3;
    return word(parts.group(group)) + "_{" + word(parts.group(group + 1)) + "}";
  }

  /** A name as a chemical formula: upright, with subscripts. No count is 1, as in O1D. */
  public static String species(String name) {
    return name.matches("[a-zA-Z\\d]+")
        ? "\\mathrm{" + name.replaceAll("(?<=[a-zA-Z])(?!1\\D)\\d+", "_{$0}") + "}"
        : "{" + text(name) + "}";
  }

  /** The rate of change of a state. */
  public static String rate(String name) {
    String symbol = symbol(name);
    int end = SUBSCRIPTED.matcher(name).matches() ? symbol.indexOf("_{") : symbol.length();
    return "\\dot{" + symbol.substring(0, end) + "}" + symbol.substring(end);
  }

  private static String word(String word) {
    if (COMMANDS.contains(word)) {
      return "\\" + word;
    } else if (word.equals("eps")) {
      return "\\varepsilon";
    } else if (word.matches("\\p{IsGreek}")) {
      return LatexCharacters.bare(word).orElse("{" + text(word) + "}");
    } else if (word.matches("[a-zA-Z]|\\d+")) {
      return word;
    }
    return word.matches("[a-zA-Z\\d]+") ? "\\mathrm{" + word + "}" : "{" + text(word) + "}";
  }

  /** Any text, upright, with no character of it left to act as a command. */
  public static String text(String text) {
    StringBuilder out = new StringBuilder();
    StringBuilder run = new StringBuilder();
    for (String letter : LatexCharacters.letters(text)) {
      char c = letter.charAt(0);
      String sign =
          LatexCharacters.isText(letter)
              ? "#$%&_{}".indexOf(c) >= 0 ? "\\" + c : SIGNS.get(c)
              : LatexCharacters.math(letter).orElse(null);
      if (sign == null) {
        run.append(Character.isISOControl(c) ? " " : letter);
      } else {
        out.append(run.isEmpty() ? "" : "\\text{" + run + "}").append(sign);
        run.setLength(0);
      }
    }
    return out + (run.isEmpty() ? "" : "\\text{" + run + "}");
  }
}
