package org.lieavg.internal.kernel;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.internal.kernel.shell.Excerpt;

/** Stands in for the classes of IJava and JJava that notebooks name in full. */
public final class OtherKernels {
  private static final String LITERAL_OR_COMMENT =
      "\"\"\"(?s:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"|\"(?:[^\"\\\\\n]++|\\\\.)*+\"|'\\\\?.'"
          + "|//.*|/\\*(?s:.*?)\\*/";
  private static final String THEIRS =
      "(?:io\\.github\\.spencerpark\\.ijava|org\\.dflib\\.jjava)\\.";
  private static final Pattern NAME =
      Pattern.compile(
          LITERAL_OR_COMMENT
              + "|(%1$sjupyter\\.)|(%1$s(?:kernel\\.)?(?=JavaKernel))|(%1$s(?:runtime\\.)?(?=[A-Z*]))"
                  .formatted(THEIRS));

  /** For {@code IJava.getKernelInstance()}. */
  public static final class IJava extends Notebook {}

  /** For {@code JJava.getKernelInstance()}. */
  public static final class JJava extends Notebook {}

  /** For {@code Display.display(value)}. */
  public static final class Display extends Notebook {}

  /** For {@code Kernel.eval(code)}. */
  public static final class Kernel extends Notebook {}

  /** For {@code Magics.lineMagic(name, arguments)}. */
  public static final class Magics extends Notebook {}

  private OtherKernels() {}

  /** The same code with our packages in place of theirs, except in its strings and comments. */
  static Excerpt withOurNames(Excerpt code) {
    if (!code.text().contains("ijava.") && !code.text().contains("jjava.")) {
      return code;
    }
    String text = NAME.matcher(code.text()).replaceAll(m -> Matcher.quoteReplacement(ours(m)));
    String before = code.cell().substring(0, code.start());
    return Excerpt.whole(code.label(), before + text).drop(before.length());
  }

  private static String ours(MatchResult match) {
    if (match.group(1) != null) {
      // JJava's renderers are a fork of those of the library that ours come from.
      return "io.github.spencerpark.jupyter.";
    } else if (match.group(2) != null) {
      return JavaKernel.class.getPackageName() + ".";
    }
    return match.group(3) != null ? OtherKernels.class.getName() + "." : match.group();
  }
}
