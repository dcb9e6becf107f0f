package org.lieavg.internal.chart.text;

import static org.lieavg.internal.symbolic.expression.LatexCharacters.letters;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pdfbox.pdmodel.PDDocument;

/** Liberation Sans, from PDFBox's jar: Latin, Greek and Cyrillic. In ems, with y downward. */
public final class Typeface {
  private static final String FILE = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final FontFile FONT = new FontFile(open());
  private static final Map<String, FontFile.Glyph> GLYPHS = new ConcurrentHashMap<>();
  private static final double MARK_GAP = 0.07;
  private static final double FRACTION_SIZE = 0.6;

  private Typeface() {}

  public static InputStream open() {
    return Objects.requireNonNull(PDDocument.class.getResourceAsStream(FILE), FILE);
  }

  /** Whether the font has one glyph for this letter, marks and all. */
  public static boolean has(String letter) {
    return glyph(letter).own();
  }

  public static double width(String text) {
    return letters(text).stream().mapToDouble(letter -> glyph(letter).advance()).sum();
  }

  /** The shape of text whose baseline starts at the origin. */
  public static Shape outline(String text) {
    AffineTransform pen = new AffineTransform();
    Path2D path = new Path2D.Double();
    for (String letter : letters(text)) {
      path.append(glyph(letter).outline().getPathIterator(pen), false);
      pen.translate(glyph(letter).advance(), 0);
    }
    return path;
  }

  private static FontFile.Glyph glyph(String letter) {
    FontFile.Glyph known = GLYPHS.get(letter);
    if (known == null) {
      known = find(letter);
      GLYPHS.put(letter, known);
    }
    return known;
  }

  private static FontFile.Glyph find(String letter) {
    FontFile.Glyph first = FONT.glyph(letter.codePointAt(0));
    if (first.own() && letter.codePointCount(0, letter.length()) == 1) {
      return first;
    }
    int[] parts = Normalizer.normalize(letter, Normalizer.Form.NFD).codePoints().toArray();
    String plain = Normalizer.normalize(letter, Normalizer.Form.NFKC);
    if (parts.length > 1 && Character.getType(parts[1]) == Character.NON_SPACING_MARK) {
      return marked(parts, letter);
    } else if (plain.matches("\\d+⁄\\d+")) {
      return fraction(plain.split("⁄"));
    } else if (!plain.equals(letter) && letters(plain).stream().allMatch(Typeface::has)) {
      return new FontFile.Glyph(outline(plain), width(plain), false);
    }
    return borrowed(letter, first);
  }

  /** Each mark is centred over or under what is there already. */
  private static FontFile.Glyph marked(int[] parts, String letter) {
    FontFile.Glyph base = glyph(Character.toString(parts[0] == 'i' ? 'ı' : parts[0]));
    Path2D path = new Path2D.Double(base.outline());
    for (int i = 1; i < parts.length; i++) {
      FontFile.Glyph mark = FONT.glyph(parts[i]);
      if (!mark.own()) {
        return borrowed(letter, mark);
      }
      Rectangle2D held = path.getBounds2D();
      Rectangle2D own = mark.outline().getBounds2D();
      boolean above = own.getMaxY() < -0.5;
      double rise = above ? Math.min(0, held.getMinY() - MARK_GAP - own.getMaxY()) : 0;
      var shift = AffineTransform.getTranslateInstance(held.getCenterX() - own.getCenterX(), rise);
      path.append(mark.outline().getPathIterator(shift), false);
    }
    return new FontFile.Glyph(path, base.advance(), false);
  }

  /** In the proportions of the font's own ½. */
  private static FontFile.Glyph fraction(String[] parts) {
    double slash = FRACTION_SIZE * width(parts[0]);
    double lower = slash + width("⁄");
    Path2D path = new Path2D.Double();
    path.append(outline(parts[0]).getPathIterator(small(0, -0.28)), false);
    path.append(
        outline("⁄").getPathIterator(AffineTransform.getTranslateInstance(slash, 0)), false);
    path.append(outline(parts[1]).getPathIterator(small(lower, 0)), false);
    return new FontFile.Glyph(path, lower + FRACTION_SIZE * width(parts[1]), false);
  }

  private static AffineTransform small(double x, double y) {
    return new AffineTransform(FRACTION_SIZE, 0, 0, FRACTION_SIZE, x, y);
  }

  /** Other scripts come from the system if it has them, and else show as an empty box. */
  private static FontFile.Glyph borrowed(String letter, FontFile.Glyph box) {
    try {
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 1000);
      if (font.canDisplayUpTo(letter) >= 0) {
        return box;
      }
      GlyphVector vector = font.createGlyphVector(new FontRenderContext(null, true, true), letter);
      Shape outline =
          AffineTransform.getScaleInstance(1e-3, 1e-3).createTransformedShape(vector.getOutline());
      return new FontFile.Glyph(outline, 1e-3 * vector.getLogicalBounds().getWidth(), false);
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      return box;
    }
  }
}
