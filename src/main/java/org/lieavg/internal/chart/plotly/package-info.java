/** Figures to Plotly and to Tablesaw, and Tablesaw's figures to ours. */
@NullMarked
package org.lieavg.internal.chart.plotly;

import org.jspecify.annotations.NullMarked;
