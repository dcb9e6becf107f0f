package org.lieavg.internal.chart.draw;

import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.List;
import org.lieavg.internal.chart.figure.Colors;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.text.Label;

/** How text is set: its size, its ARGB colour, and whether it reads up the page. */
public record Ink(double size, int color, boolean upward) {
  static final Ink SMALL = new Ink(Look.TEXT_SIZE, Colors.of(Look.INK), false);
  static final Ink TITLE = SMALL.size(Look.TITLE_SIZE);
  static final Ink LABEL = SMALL.size(Look.LABEL_SIZE);
  static final Ink UPWARD = new Ink(Look.LABEL_SIZE, SMALL.color, true);
  static final Ink WARNING = new Ink(Look.TEXT_SIZE, Colors.of(Look.WARNING), false);

  /** The space between two lines, in ems. */
  private static final double LEADING = 0.24;

  Ink size(double size) {
    return new Ink(size, color, upward);
  }

  /** A label too long for its room shrinks, so that none of it is cut off. */
  Ink fitted(Label label, double room) {
    return size(size * Math.min(1, room / width(label)));
  }

  double width(Label label) {
    return size * label.width();
  }

  double height(Label label) {
    return label.isEmpty() ? 0 : size * (label.ascent() + label.descent() + LEADING);
  }

  double height(List<Label> lines) {
    return lines.stream().mapToDouble(line -> height(line.or(Label.of(" ")))).sum();
  }

  /** The distance from the top of a line to its baseline. */
  double baseline(Label label) {
    return size * (label.ascent() + LEADING / 2);
  }

  List<Label> wrap(Label label, double room) {
    return label.wrap(room / size);
  }

  /** From ems along a baseline that starts at (x, y), to the page. */
  AffineTransform pen(double x, double y) {
    AffineTransform pen = AffineTransform.getTranslateInstance(x, y);
    pen.quadrantRotate(upward ? -1 : 0);
    pen.scale(size, size);
    return pen;
  }

  /** Sets one line, with the given share of its width before the point (x, y) on its baseline. */
  void write(Canvas canvas, Label label, double x, double y, double share) {
    AffineTransform pen = pen(x, y);
    pen.translate(-share * label.width(), 0);
    for (Label.Piece piece : label.pieces()) {
      if (piece instanceof Label.Text text) {
        Point2D at = pen.transform(new Point2D.Double(0, text.drop()), null);
        String words = text.text().replace('\n', ' ');
        if (label.pieces().size() > 1) {
          canvas.textInLine(words, at.getX(), at.getY(), size(size * text.scale()));
        } else {
          canvas.text(words, at.getX(), at.getY(), size(size * text.scale()));
        }
      } else {
        canvas.fill(pen.createTransformedShape(((Label.Formula) piece).outline()), color);
      }
      pen.translate(piece.width(), 0);
    }
  }

  /** Sets level lines, one under another from a top. */
  void write(Canvas canvas, List<Label> lines, double x, double top, double share) {
    double y = top;
    for (Label line : lines) {
      write(canvas, line, x, y + baseline(line), share);
      y += height(List.of(line));
    }
  }
}
