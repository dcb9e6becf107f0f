/** Draws Plotly's JSON as SVG, PDF or PNG, with no browser and no font from the system. */
@NullMarked
package org.lieavg.internal.chart.draw;

import org.jspecify.annotations.NullMarked;
