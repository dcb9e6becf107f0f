/** Closed formulas arranged and set for reading. */
@NullMarked
package org.lieavg.internal.typeset;

import org.jspecify.annotations.NullMarked;
