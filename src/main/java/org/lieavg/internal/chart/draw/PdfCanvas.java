package org.lieavg.internal.chart.draw;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.util.Matrix;
import org.lieavg.internal.chart.text.Typeface;
import org.lieavg.internal.symbolic.expression.LatexCharacters;

/** A PDF 1.4 page the size of the figure, with its font embedded, as journals ask. */
final class PdfCanvas implements Paper {
  private interface Step {
    void run() throws IOException;
  }

  /** How far a curve may stray from the straight pieces that stand for it. */
  private static final double FLATNESS = 0.01;

  private static final float POINTS_PER_PIXEL = 0.75f;

  private final PDDocument document = new PDDocument();
  private final Map<Integer, PDExtendedGraphicsState> opacities = new HashMap<>();
  private final PDPageContentStream out;
  private final PDFont font;

  PdfCanvas(int width, int height) {
    float k = POINTS_PER_PIXEL;
    PDPage page = new PDPage(new PDRectangle(k * width, k * height));
    document.addPage(page);
    // The file's identifier otherwise comes from the clock.
    document.setDocumentId(0L);
    try (InputStream in = Typeface.open()) {
      font = PDType0Font.load(document, in, true);
      out = new PDPageContentStream(document, page);
      out.transform(new Matrix(k, 0, 0, -k, 0, k * height));
      out.setLineJoinStyle(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void stroke(Shape shape, Pen pen) {
    paint(
        pen.color(),
        () -> {
          out.setLineWidth((float) pen.width());
          out.setLineDashPattern(pen.dashes(), 0);
          trace(shape, out::stroke);
        });
  }

  @Override
  public void fill(Shape shape, int color) {
    paint(color, () -> trace(shape, out::fill));
  }

  @Override
  public void text(String text, double x, double y, Ink ink) {
    List<String> letters = LatexCharacters.letters(text);
    double along = 0;
    for (int start = 0, end = 0; start < letters.size(); start = end) {
      boolean own = Typeface.has(letters.get(start));
      while (end < letters.size() && Typeface.has(letters.get(end)) == own) {
        end++;
      }
      String run = String.join("", letters.subList(start, end));
      Point2D at = ink.pen(x, y).transform(new Point2D.Double(along, 0), null);
      if (own) {
        show(run, at.getX(), at.getY(), ink);
      } else {
        fill(
            ink.pen(at.getX(), at.getY()).createTransformedShape(Typeface.outline(run)),
            ink.color());
      }
      along += Typeface.width(run);
    }
  }

  private void show(String text, double x, double y, Ink ink) {
    float cos = ink.upward() ? 0 : 1;
    float sin = 1 - cos;
    paint(
        ink.color(),
        () -> {
          out.beginText();
          out.setFont(font, (float) ink.size());
          out.setTextMatrix(new Matrix(cos, -sin, -sin, -cos, (float) x, (float) y));
          out.showText(text);
          out.endText();
        });
  }

  @Override
  public void image(BufferedImage image, Rectangle2D box) {
    Rectangle2D.Float b = new Rectangle2D.Float();
    b.setRect(box);
    Matrix place = new Matrix(b.width, 0, 0, -b.height, b.x, b.y + b.height);
    write(() -> out.drawImage(LosslessFactory.createFromImage(document, image), place));
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    write(
        () -> {
          out.saveGraphicsState();
          trace(box, out::clip);
          drawing.run();
          out.restoreGraphicsState();
        });
  }

  @Override
  public byte[] finish() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    write(
        () -> {
          out.close();
          // Object streams would need PDF 1.6, which pdfLaTeX warns about.
          document.save(bytes, CompressParameters.NO_COMPRESSION);
          document.close();
        });
    return bytes.toByteArray();
  }

  private void paint(int color, Step step) {
    float red = (color >> 16 & 255) / 255f;
    float green = (color >> 8 & 255) / 255f;
    float blue = (color & 255) / 255f;
    write(
        () -> {
          out.saveGraphicsState();
          if (color >>> 24 != 255) {
            out.setGraphicsStateParameters(
                opacities.computeIfAbsent(color >>> 24, PdfCanvas::opacity));
          }
          out.setStrokingColor(red, green, blue);
          out.setNonStrokingColor(red, green, blue);
          step.run();
          out.restoreGraphicsState();
        });
  }

  private static PDExtendedGraphicsState opacity(int alpha) {
    PDExtendedGraphicsState state = new PDExtendedGraphicsState();
    state.setStrokingAlphaConstant(alpha / 255f);
    state.setNonStrokingAlphaConstant(alpha / 255f);
    return state;
  }

  private void trace(Shape shape, Step ending) throws IOException {
    float[] point = new float[6];
    PathIterator i = shape.getPathIterator(null, FLATNESS);
    if (i.isDone()) {
      return;
    }
    for (; !i.isDone(); i.next()) {
      switch (i.currentSegment(point)) {
        case PathIterator.SEG_MOVETO -> out.moveTo(point[0], point[1]);
        case PathIterator.SEG_LINETO -> out.lineTo(point[0], point[1]);
        default -> out.closePath();
      }
    }
    ending.run();
  }

  private static void write(Step step) {
    try {
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
