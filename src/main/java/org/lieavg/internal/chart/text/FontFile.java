package org.lieavg.internal.chart.text;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/**
 * A TrueType font inside a jar. It is read with FontBox, because AWT's text fails on a machine with
 * no fonts. Lengths are in ems, with y downward.
 */
final class FontFile {
  /** A character's shape and width; those of an empty box if it is not the font's own. */
  record Glyph(Shape outline, double advance, boolean own) {}

  private final TrueTypeFont font;

  FontFile(InputStream file) {
    try (file) {
      font = new TTFParser().parse(new RandomAccessReadBuffer(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized Glyph glyph(int codePoint) {
    try {
      int id = font.getUnicodeCmapLookup(false).getGlyphId(codePoint);
      double em = 1.0 / font.getUnitsPerEm();
      Shape outline =
          AffineTransform.getScaleInstance(em, -em)
              .createTransformedShape(font.getGlyph().getGlyph(id).getPath());
      return new Glyph(outline, em * font.getAdvanceWidth(id), id != 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
