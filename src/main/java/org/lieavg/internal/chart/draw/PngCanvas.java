package org.lieavg.internal.chart.draw;

import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.lieavg.ComputationException;
import org.lieavg.internal.chart.text.Typeface;

/** PNG through Java 2D, which is given shapes only and so never looks for a font. */
final class PngCanvas implements Paper {
  private final BufferedImage page;
  private final Graphics2D graphics;
  private final int scale;
  private final boolean small;

  /** A small file has only the commonest 256 colours, which is enough for a screen. */
  PngCanvas(int width, int height, int scale, boolean small) {
    this.scale = scale;
    this.small = small;
    page = new BufferedImage(width * scale, height * scale, BufferedImage.TYPE_INT_RGB);
    try {
      graphics = page.createGraphics();
    } catch (AWTError | LinkageError e) {
      throw new ComputationException(
          "Java could not draw a PNG ("
              + e.getMessage()
              + "). Start it with -Djava.awt.headless=true, or save as SVG or PDF.",
          e);
    }
    graphics.scale(scale, scale);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  @Override
  public void stroke(Shape shape, Pen pen) {
    float[] dashes = pen.dashes().length == 0 ? null : pen.dashes();
    graphics.setColor(new Color(pen.color(), true));
    graphics.setStroke(
        new BasicStroke(
            (float) pen.width(), BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    graphics.draw(shape);
  }

  @Override
  public void fill(Shape shape, int color) {
    graphics.setColor(new Color(color, true));
    graphics.fill(shape);
  }

  @Override
  public void text(String text, double x, double y, Ink ink) {
    fill(ink.pen(x, y).createTransformedShape(Typeface.outline(text)), ink.color());
  }

  @Override
  public void image(BufferedImage image, Rectangle2D box) {
    AffineTransform place = AffineTransform.getTranslateInstance(box.getX(), box.getY());
    place.scale(box.getWidth() / image.getWidth(), box.getHeight() / image.getHeight());
    graphics.drawImage(image, place, null);
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    graphics.setClip(box);
    drawing.run();
    graphics.setClip(null);
  }

  @Override
  public byte[] finish() {
    graphics.dispose();
    return encode(small ? IndexedImage.of(page) : page, scale);
  }

  /** The file says how dense its dots are, which is what a publisher checks. */
  static byte[] encode(BufferedImage image, int scale) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // ImageIO's default stream goes through a temporary file.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
      IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
      IIOMetadataNode density = new IIOMetadataNode("pHYs");
      String perMetre = String.valueOf(Math.round(scale * 96 / 0.0254));
      density.setAttribute("pixelsPerUnitXAxis", perMetre);
      density.setAttribute("pixelsPerUnitYAxis", perMetre);
      density.setAttribute("unitSpecifier", "meter");
      IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
      root.appendChild(density);
      metadata.mergeTree(root.getNodeName(), root);
      writer.setOutput(out);
      writer.write(new IIOImage(image, null, metadata));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
