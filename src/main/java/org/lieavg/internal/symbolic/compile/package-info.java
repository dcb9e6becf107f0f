/** Internal: formulas to bytecode. */
@NullMarked
package org.lieavg.internal.symbolic.compile;

import org.jspecify.annotations.NullMarked;
