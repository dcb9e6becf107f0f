package org.lieavg.internal.symbolic.expression;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.InputException;

/** The words of a formula, read one at a time. */
final class Tokens {
  private static final Pattern NUMBER =
      Pattern.compile("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?");
  private static final List<String> PAIRS = List.of("**", "<=", ">=", "==", "!=", "&&", "||");
  private static final int CONTEXT = 40;

  private final String text;
  private final Matcher numbers;
  private int start;
  private int end;
  private String current = "";
  private boolean number;

  Tokens(String text) {
    this.text = text;
    this.numbers = NUMBER.matcher(text);
    next();
  }

  /** The current word; empty at the end. */
  String peek() {
    return current;
  }

  boolean atNumber() {
    return number;
  }

  boolean atName() {
    return !current.isEmpty()
        && (Character.isLetter(current.charAt(0)) || current.charAt(0) == '_');
  }

  /** Returns the current word and moves on. */
  String next() {
    String previous = current;
    start = end;
    while (start < text.length() && isSpace(text.charAt(start))) {
      start++;
    }
    end = Math.min(start + 1, text.length());
    number = numbers.region(start, text.length()).lookingAt();
    if (number) {
      end = numbers.end();
    } else if (start < end && isNamePart(text.charAt(start))) {
      while (end < text.length() && isNamePart(text.charAt(end))) {
        end++;
      }
    } else if (PAIRS.stream().anyMatch(pair -> text.startsWith(pair, start))) {
      end++;
    } else if (start < end) {
      end = text.offsetByCodePoints(start, 1);
    }
    String word = text.substring(start, end);
    current =
        switch (word) {
          case "**" -> "^";
          case "&&" -> "&";
          case "||" -> "|";
          // What a formula pasted from a paper contains.
          case "−", "–" -> "-";
          case "×", "·" -> "*";
          case "π" -> "pi";
          default -> word;
        };
    return previous;
  }

  boolean take(String word) {
    boolean found = current.equals(word);
    if (found) {
      next();
    }
    return found;
  }

  void expect(String word) {
    if (!take(word)) {
      throw unexpected("'" + word + "'");
    }
  }

  InputException unexpected(String wanted) {
    String found = current.isEmpty() ? "the end" : "'" + current + "'";
    return error("expected " + wanted + " but found " + found, advice(""));
  }

  /** What to write for the current word, if it belongs to another notation; else the usual. */
  String advice(String usual) {
    return switch (current) {
      case "'", "′", "=" ->
          text.contains("=") && !text.matches("(?s).*=.*['′].*")
              ? "Give the right side alone, and compare with ==."
              : "A formula holds no derivative. For a second order add a state: with x' = v, write"
                  + " v for x', and give x'' as the equation of v.";
      case "|" -> "Write abs(x) for |x|.";
      case "%" -> "Write mod(a, b) for a remainder.";
      case "√" -> "Write sqrt(x).";
      case "²", "³" -> "Write a power with ^, as in x^2.";
      case "[", "{" -> "Use round brackets.";
      case "\\" -> "A formula is not LaTeX: write omega, sin(x) and a/b.";
      case "." -> "Leave out the dot, and any prefix such as Math: write sin(x), a*b and x^2.";
      default -> {
        String plain = Normalizer.normalize(current, Normalizer.Form.NFKC);
        yield plain.equals(current) ? usual : "Type it as " + plain + ".";
      }
    };
  }

  InputException error(String what, String advice) {
    int from = Math.max(0, start - CONTEXT);
    int to = Math.min(text.length(), start + CONTEXT);
    String excerpt =
        (from > 0 ? "..." : "") + text.substring(from, to) + (to < text.length() ? "..." : "");
    return new InputException(
        (what + " at character " + (start + 1) + " of \"" + excerpt + "\". " + advice).strip());
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  static boolean isNamePart(char c) {
    return Character.isLetterOrDigit(c) || c == '_';
  }
}
