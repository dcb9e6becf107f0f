/** Closed formulas written as programs. */
@NullMarked
package org.lieavg.internal.source;

import org.jspecify.annotations.NullMarked;
