/** Closed formulas from the triangles. */
@NullMarked
package org.lieavg.internal.series.formula;

import org.jspecify.annotations.NullMarked;
