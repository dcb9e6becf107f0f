package org.lieavg.internal.chart.draw;

import java.awt.geom.Rectangle2D;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.chart.figure.Form;
import org.lieavg.internal.chart.figure.Panel;

/**
 * A panel laid on the page. Its layers are ready to draw: thinned, with numbers for places, and
 * with every choice of style made.
 */
public record Pane(Panel panel, Axis across, Axis up, @Nullable ColorBar shades) {
  public Rectangle2D box() {
    return new Rectangle2D.Double(
        across.from(), up.to(), across.to() - across.from(), up.from() - up.to());
  }

  /** Whether it has a heatmap, and so a grey ground and no grid. */
  public boolean hasCells() {
    return panel.layers().stream().anyMatch(layer -> layer.form() instanceof Form.Cells);
  }

  public boolean hasGrid(Axis axis) {
    return axis.ruler().scale().marking().grid() && !hasCells() && !panel.twin();
  }
}
