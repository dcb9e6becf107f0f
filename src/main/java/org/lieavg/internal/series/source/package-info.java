/** Closed formulas written as programs. */
@NullMarked
package org.lieavg.internal.series.source;

import org.jspecify.annotations.NullMarked;
