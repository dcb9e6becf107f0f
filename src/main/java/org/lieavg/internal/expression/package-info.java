/** Internal: formulas, parsed, differentiated and printed. */
@NullMarked
package org.lieavg.internal.expression;

import org.jspecify.annotations.NullMarked;
