/** Internal: how formulas depend on time: periods, kinks, and functions of the phase. */
@NullMarked
package org.lieavg.internal.symbolic.time;

import org.jspecify.annotations.NullMarked;
