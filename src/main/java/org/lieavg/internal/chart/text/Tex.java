package org.lieavg.internal.chart.text;

import java.awt.Font;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.LatexCharacters;
import org.scilab.forge.jlatexmath.Box;
import org.scilab.forge.jlatexmath.DefaultTeXFont;
import org.scilab.forge.jlatexmath.FontInfo;
import org.scilab.forge.jlatexmath.MacroInfo;
import org.scilab.forge.jlatexmath.TeXConstants;
import org.scilab.forge.jlatexmath.TeXFormula;

/** Sets formulas with JLaTeXMath, as outlines that every format draws alike. */
final class Tex {
  /** Computer Modern's small letters are lower than those of the text beside them. */
  private static final double SIZE = 1.12;

  /** The size of type against which lengths in points count. */
  private static final int POINTS = 10;

  private static final int LONGEST = 1000;

  /** Commands that read files, or that would change every later formula. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "\\\\(includegraphics|(re)?new(command|environment)|newcolumntype|Declare\\w+|definecolor"
              + "|magnification|makeat\\w+|jlm\\w+|\\w*color\\w*)");

  private static final Pattern TOKEN = Pattern.compile("\\\\([a-zA-Z]+|.)|\\S");

  private static @Nullable Map<String, FontFile> fonts;

  private Tex() {}

  /** The formula, or a refusal that names the label around it. */
  static synchronized Label.Formula set(String tex, String label) {
    String checked = checked(tex, label);
    OutlineGraphics graphics = new OutlineGraphics(Tex::font);
    try {
      standInFonts();
      Box box = new TeXFormula(checked).createTeXIcon(TeXConstants.STYLE_TEXT, POINTS).getBox();
      graphics.scale(SIZE, SIZE);
      box.draw(graphics, 0, 0);
      return new Label.Formula(tex, graphics.outline, SIZE * box.getWidth());
    } catch (RuntimeException e) {
      boolean explained = e.getClass().getPackage() == TeXFormula.class.getPackage();
      String reason = explained ? String.valueOf(e.getMessage()) : "it is incomplete";
      throw refusal(label, reason.replaceAll("\\s+", " ").replaceFirst("[ .!]+$", ""));
    }
  }

  static InputException refusal(String label, String reason) {
    return new InputException(
        "Cannot typeset the label \"%s\": %s. Mend its TeX, or write \\$ for a dollar sign."
            .formatted(label, reason));
  }

  /** Refuses what JLaTeXMath would pass in silence, and spells out the characters that it lacks. */
  private static String checked(String tex, String label) {
    List<String> tokens = TOKEN.matcher(tex).results().map(MatchResult::group).toList();
    Matcher foreign = FOREIGN.matcher(tex);
    if (tex.length() > LONGEST) {
      throw refusal(label, "a formula has at most " + LONGEST + " characters");
    } else if (past(Stream.of(List.of("{"), tokens, List.of("}")).flatMap(List::stream).toList(), 0)
        != tokens.size() + 2) {
      throw refusal(label, "its braces do not match");
    } else if (tokens.contains("%")) {
      throw refusal(label, "% starts a comment, where \\% is the sign");
    } else if (tex.matches("(?s).*\\p{Cc}.*")) {
      throw refusal(
          label, "it has a control character. In Java a backslash is doubled: \"\\\\beta\"");
    } else if (foreign.find()) {
      throw refusal(label, "a label cannot use " + foreign.group());
    }
    for (int i = 0; i < tokens.size(); i++) {
      String token = tokens.get(i);
      MacroInfo macro = token.startsWith("\\") ? MacroInfo.Commands.get(token.substring(1)) : null;
      int next = i + 1;
      for (int k = token.matches("[_^]") ? 1 : macro == null ? 0 : macro.nbArgs; k > 0; k--) {
        if (next == tokens.size() || tokens.get(next).matches("[_^}]")) {
          throw refusal(label, token + " lacks an argument");
        }
        next = past(tokens, next);
      }
    }
    StringBuilder spelled = new StringBuilder();
    for (String letter : LatexCharacters.letters(tex)) {
      spelled.append(
          letter.matches("\\p{ASCII}")
              ? letter
              : LatexCharacters.bare(letter)
                  .map(command -> command + " ")
                  .orElseThrow(
                      () -> refusal(label, letter + " must stand outside the dollar signs")));
    }
    return spelled.toString();
  }

  /** The place after a token, or after the group that it opens; -1 if that is never closed. */
  private static int past(List<String> tokens, int start) {
    int depth = 0;
    for (int i = start; i < tokens.size(); i++) {
      depth += tokens.get(i).equals("{") ? 1 : tokens.get(i).equals("}") ? -1 : 0;
      if (depth == 0) {
        return i + 1;
      }
    }
    return -1;
  }

  private static FontFile font(String path) {
    return Objects.requireNonNull(fonts)
        .computeIfAbsent(
            path,
            p -> new FontFile(Objects.requireNonNull(TeXFormula.class.getResourceAsStream(p), p)));
  }

  /**
   * JLaTeXMath would load its fonts through AWT, which fails on a machine with none installed. It
   * only hands them back to us, so it gets stand-ins that bear their files' names.
   */
  private static void standInFonts() {
    if (fonts != null) {
      return;
    }
    try {
      for (FontInfo info : (FontInfo[]) field(DefaultTeXFont.class, "fontInfo").get(null)) {
        String path = (String) field(FontInfo.class, "path").get(info);
        field(FontInfo.class, "font")
            .set(info, new Font(path, Font.PLAIN, (int) TeXFormula.FONT_SCALE_FACTOR));
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Typeset labels need JLaTeXMath 1.0.7.", e);
    }
    fonts = new HashMap<>();
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
