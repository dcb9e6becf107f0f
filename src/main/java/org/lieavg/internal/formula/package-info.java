/** Closed formulas from the triangles: deriving, arranging and printing them. */
@NullMarked
package org.lieavg.internal.formula;

import org.jspecify.annotations.NullMarked;
