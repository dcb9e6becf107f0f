package org.lieavg.internal.symbolic.expression;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.lieavg.InputException;

/** Characters beyond ASCII, in the LaTeX that pdfLaTeX reads with no package. */
public final class LatexCharacters {
  /** What pdfLaTeX of TeX Live 2022 sets as it stands, in the default font encoding. */
  private static final Pattern TEXT =
      Pattern.compile(
          "[\\p{ASCII}\\u00a0-\\u017eƒǍ-ǔȘ-țḍḥḷṃṅṇṛṣṭẞ‐-‖‘’“”†‡•…‰€℃№™ﬀ-ﬄ&&[^«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų]]");

  private static final Pattern LETTER = Pattern.compile("(?s).\\p{Mn}*");

  /** Each entry is a character and then its command. Some Greek letters are set as Latin ones. */
  private static final Map<Integer, String> MATH =
      table(
          """
          α\\alpha β\\beta γ\\gamma δ\\delta ϵ\\epsilon ε\\varepsilon ζ\\zeta η\\eta θ\\theta
          ϑ\\vartheta ι\\iota κ\\kappa λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi οo π\\pi ϖ\\varpi ρ\\rho
          ϱ\\varrho σ\\sigma ς\\varsigma τ\\tau υ\\upsilon ϕ\\phi φ\\varphi χ\\chi ψ\\psi ω\\omega
          Γ\\Gamma Δ\\Delta ∆\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon Φ\\Phi
          Ψ\\Psi Ω\\Omega Α\\mathrm{A} Β\\mathrm{B} Ε\\mathrm{E} Ζ\\mathrm{Z} Η\\mathrm{H}
          Ι\\mathrm{I} Κ\\mathrm{K} Μ\\mathrm{M} Ν\\mathrm{N} Ο\\mathrm{O} Ρ\\mathrm{P}
          Τ\\mathrm{T} Χ\\mathrm{X} ℓ\\ell ħ\\hbar ℏ\\hbar ℜ\\Re ℑ\\Im ℵ\\aleph
          −- ±\\pm ∓\\mp ×\\times ÷\\div ⋅\\cdot ·\\cdot ∙\\cdot ∗\\ast ∘\\circ ⁄/ ∕/ ⊕\\oplus
          ⊗\\otimes ≤\\le ≥\\ge ⩽\\le ⩾\\ge ≪\\ll ≫\\gg «\\scriptstyle\\ll »\\scriptstyle\\gg
          ≈\\approx ≃\\simeq ≅\\cong ∼\\sim ≠\\ne ≡\\equiv ∝\\propto ∞\\infty ∂\\partial ∇\\nabla
          √\\surd ∫\\int ∮\\oint ∑\\sum ∏\\prod ∈\\in ∉\\notin ⊂\\subset ⊆\\subseteq ∩\\cap ∪\\cup
          ∅\\emptyset ∀\\forall ∃\\exists ¬\\neg ∧\\wedge ∨\\vee ⊥\\perp ∥\\parallel ‖\\| ∣|
          ⟨\\langle ⟩\\rangle 〈\\langle 〉\\rangle →\\to ←\\leftarrow ↔\\leftrightarrow ↑\\uparrow
          ↓\\downarrow ⇒\\Rightarrow ⇐\\Leftarrow ⇔\\Leftrightarrow ↦\\mapsto ⇌\\rightleftharpoons
          °{}^\\circ ′{}' ″{}'' …\\ldots ⋯\\cdots †\\dagger
          """);

  private static final Map<Integer, String> ACCENTS =
      table(
          "\u0300\\grave \u0301\\acute \u0302\\hat \u0303\\tilde \u0304\\bar \u0305\\overline"
              + " \u0306\\breve \u0307\\dot \u0308\\ddot \u030c\\check \u20d7\\vec");

  private LatexCharacters() {}

  private static Map<Integer, String> table(String entries) {
    Map<Integer, String> table = new HashMap<>();
    for (String entry : entries.strip().split("\\s+")) {
      table.put(entry.codePointAt(0), entry.substring(1));
    }
    return Map.copyOf(table);
  }

  /** The characters of a text, each with the marks that sit on it, composed where they can be. */
  public static List<String> letters(String text) {
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
    return LETTER.matcher(composed).results().map(MatchResult::group).toList();
  }

  /** Whether a letter can stand in text as it is. */
  public static boolean isText(String letter) {
    return TEXT.matcher(letter).matches();
  }

  /** A letter in math mode, as one group, if it can be set there. */
  public static Optional<String> math(String letter) {
    return bare(letter).map(tex -> "{" + tex + "}");
  }

  /** As {@link #math}, but a sign keeps the space that TeX gives it in a formula. */
  public static Optional<String> bare(String letter) {
    int first = letter.codePointAt(0);
    boolean single = letter.codePointCount(0, letter.length()) == 1;
    if (single && (MATH.containsKey(first) || letter.matches("[a-zA-Z\\d+=()-]"))) {
      return Optional.of(MATH.getOrDefault(first, letter));
    }
    String parts = Normalizer.normalize(letter, Normalizer.Form.NFD);
    int last = parts.length() - 1;
    String accent = ACCENTS.get((int) parts.charAt(last));
    if (accent != null && last > 0) {
      return math(parts.substring(0, last)).map(base -> accent + base);
    }
    String plain = Normalizer.normalize(letter, Normalizer.Form.NFKC);
    String name = String.valueOf(Character.getName(first));
    if (plain.matches("\\d+⁄\\d+")) {
      return Optional.of("\\frac{" + plain.replace("⁄", "}{") + "}");
    } else if (single
        && (Character.isSpaceChar(first) || Character.getType(first) == Character.FORMAT)) {
      return Optional.of(Character.isSpaceChar(first) ? "\\," : "");
    } else if (plain.equals(letter) || plain.length() != 1) {
      return Optional.empty();
    } else if (name.contains("SUBSCRIPT") || name.matches("SUPERSCRIPT.*|MODIFIER LETTER.*")) {
      return math(plain).map(base -> (name.contains("SUBSCRIPT") ? "{}_" : "{}^") + base);
    }
    // Such as a mathematical italic x; but a double-struck R is not an R.
    return name.matches("MATHEMATICAL ITALIC.*|PLANCK CONSTANT") ? bare(plain) : Optional.empty();
  }

  /** The LaTeX, unless it has a character at which pdfLaTeX would stop. */
  public static String checked(String latex, String where) {
    for (String letter : letters(latex)) {
      if (!isText(letter)) {
        int c =
            letter
                .codePoints()
                .filter(p -> !isText(Character.toString(p)))
                .findFirst()
                .orElseThrow();
        throw new InputException(
            String.format(
                Locale.ROOT,
                "pdfLaTeX cannot set '%s' (U+%04X, %s) in %s. Write it with other characters.",
                letter,
                c,
                String.valueOf(Character.getName(c)).toLowerCase(Locale.ROOT),
                where));
      }
    }
    return latex;
  }
}
