/** Averaged systems of any order, their pullbacks, and the direct solution to compare with. */
@NullMarked
package org.lieavg.averaging;

import org.jspecify.annotations.NullMarked;
