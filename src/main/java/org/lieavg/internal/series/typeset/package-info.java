/** Closed formulas arranged and set for reading. */
@NullMarked
package org.lieavg.internal.series.typeset;

import org.jspecify.annotations.NullMarked;
