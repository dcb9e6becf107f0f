/** Internal: formulas to bytecode. */
@NullMarked
package org.lieavg.internal.compile;

import org.jspecify.annotations.NullMarked;
