/** What a chart holds, and its way to a Tablesaw figure, Plotly's JSON and a page. */
@NullMarked
package org.lieavg.internal.chart;

import org.jspecify.annotations.NullMarked;
