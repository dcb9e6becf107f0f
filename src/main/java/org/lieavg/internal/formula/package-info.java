/** Closed formulas from the triangles. */
@NullMarked
package org.lieavg.internal.formula;

import org.jspecify.annotations.NullMarked;
