package org.lieavg.internal.chart.text;

import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.GraphicsConfiguration;
import java.awt.Image;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.image.ImageObserver;
import java.awt.image.RenderedImage;
import java.awt.image.renderable.RenderableImage;
import java.util.function.Function;
import org.apache.xmlgraphics.java2d.AbstractGraphics2D;
import org.apache.xmlgraphics.java2d.GraphicContext;

/** Gathers all that is drawn into one shape. */
final class OutlineGraphics extends AbstractGraphics2D {
  final Path2D outline = new Path2D.Double();

  private final Function<String, FontFile> fonts;

  /** Text takes its glyphs from the file that the function gives for its font's name. */
  OutlineGraphics(Function<String, FontFile> fonts) {
    super(true);
    this.fonts = fonts;
    gc = new GraphicContext();
  }

  @Override
  public void fill(Shape shape) {
    outline.append(shape.getPathIterator(getTransform()), false);
  }

  @Override
  public void draw(Shape shape) {
    fill(getStroke().createStrokedShape(shape));
  }

  @Override
  public void drawString(String text, float x, float y) {
    AffineTransform pen = AffineTransform.getTranslateInstance(x, y);
    pen.scale(getFont().getSize2D(), getFont().getSize2D());
    for (int c : text.codePoints().toArray()) {
      FontFile.Glyph glyph = fonts.apply(getFont().getName()).glyph(c);
      fill(pen.createTransformedShape(glyph.outline()));
      pen.translate(glyph.advance(), 0);
    }
  }

  @Override
  public void dispose() {}

  @Override
  public Graphics create() {
    throw new UnsupportedOperationException();
  }

  @Override
  public GraphicsConfiguration getDeviceConfiguration() {
    throw new UnsupportedOperationException();
  }

  @Override
  public FontMetrics getFontMetrics(Font font) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setXORMode(Color color) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void copyArea(int x, int y, int width, int height, int dx, int dy) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean drawImage(Image image, int x, int y, ImageObserver observer) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean drawImage(Image image, int x, int y, int w, int h, ImageObserver observer) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void drawRenderedImage(RenderedImage image, AffineTransform place) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void drawRenderableImage(RenderableImage image, AffineTransform place) {
    throw new UnsupportedOperationException();
  }
}
