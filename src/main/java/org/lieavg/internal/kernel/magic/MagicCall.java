package org.lieavg.internal.kernel.magic;

import java.util.List;
import java.util.regex.Pattern;
import org.lieavg.internal.kernel.shell.Excerpt;

/**
 * One use of a magic.
 *
 * @param name with its percent signs
 * @param head the magic's own line
 * @param body what follows that line, from its line break on
 */
public record MagicCall(String name, List<String> arguments, Excerpt head, Excerpt body) {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(?<!\\S)//.*|(\\S+)");

  /** Splits the first line at spaces outside double quotes, up to a comment. */
  public static MagicCall parse(Excerpt text) {
    Excerpt head = text.firstLine();
    List<String> words =
        WORD.matcher(head.text())
            .results()
            .filter(word -> !word.group().startsWith("//"))
            .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
            .toList();
    return new MagicCall(
        words.get(0), words.subList(1, words.size()), head, text.drop(head.text().length()));
  }

  /** A call made from Java. */
  public static MagicCall of(String name, List<String> arguments, String body) {
    String line = name + " " + String.join(" ", arguments);
    Excerpt text = Excerpt.whole(name, line + "\n" + body);
    return new MagicCall(
        name, List.copyOf(arguments), text.take(line.length()), text.drop(line.length()));
  }

  /** All that follows the name, as it was written. */
  public Excerpt operand() {
    return new Excerpt(head.label(), head.cell(), head.start() + name.length(), body.end());
  }
}
