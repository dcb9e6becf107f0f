/** Finds the mistakes of those who are new to Java in a cell's syntax tree, and names the mend. */
@NullMarked
package org.lieavg.internal.kernel.mistakes;

import org.jspecify.annotations.NullMarked;
