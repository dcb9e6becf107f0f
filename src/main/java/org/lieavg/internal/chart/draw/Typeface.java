package org.lieavg.internal.chart.draw;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;

/**
 * Liberation Sans, from PDFBox's jar: Latin, Greek and Cyrillic. It is read with FontBox, because
 * AWT's text fails on a machine with no fonts. Lengths are in ems, with y downward.
 */
final class Typeface {
  private record Glyph(Shape outline, double advance, boolean own) {}

  private static final String FILE = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final TrueTypeFont FONT = load();
  private static final Map<Integer, Glyph> GLYPHS = new ConcurrentHashMap<>();

  private Typeface() {}

  static InputStream open() {
    return Objects.requireNonNull(PDDocument.class.getResourceAsStream(FILE), FILE);
  }

  static boolean has(int codePoint) {
    return glyph(codePoint).own;
  }

  static double advance(int codePoint) {
    return glyph(codePoint).advance;
  }

  static double width(String text) {
    return text.codePoints().mapToDouble(Typeface::advance).sum();
  }

  /** The shape of text whose baseline starts at (x, y). */
  static Shape outline(String text, double x, double y, Ink ink) {
    AffineTransform pen = AffineTransform.getTranslateInstance(x, y);
    pen.quadrantRotate(ink.upward() ? -1 : 0);
    pen.scale(ink.size(), ink.size());
    Path2D path = new Path2D.Double();
    for (int c : text.codePoints().toArray()) {
      path.append(glyph(c).outline.getPathIterator(pen), false);
      pen.translate(advance(c), 0);
    }
    return path;
  }

  private static Glyph glyph(int codePoint) {
    return GLYPHS.computeIfAbsent(codePoint, Typeface::read);
  }

  private static synchronized Glyph read(int codePoint) {
    try {
      int id = FONT.getUnicodeCmapLookup().getGlyphId(codePoint);
      double em = 1.0 / FONT.getUnitsPerEm();
      Shape outline =
          AffineTransform.getScaleInstance(em, -em)
              .createTransformedShape(FONT.getGlyph().getGlyph(id).getPath());
      Glyph glyph = new Glyph(outline, em * FONT.getAdvanceWidth(id), id != 0);
      return glyph.own ? glyph : borrowed(codePoint, glyph);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Other scripts come from the system if it has them, and else show as an empty box. */
  private static Glyph borrowed(int codePoint, Glyph box) {
    try {
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 1000);
      if (!font.canDisplay(codePoint)) {
        return box;
      }
      GlyphVector vector =
          font.createGlyphVector(
              new FontRenderContext(null, true, true), Character.toString(codePoint));
      Shape outline =
          AffineTransform.getScaleInstance(1e-3, 1e-3).createTransformedShape(vector.getOutline());
      return new Glyph(outline, 1e-3 * vector.getLogicalBounds().getWidth(), false);
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      return box;
    }
  }

  private static TrueTypeFont load() {
    try (InputStream in = open()) {
      return new TTFParser().parse(new RandomAccessReadBuffer(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
