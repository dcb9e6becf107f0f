/** Internal: formulas, parsed, differentiated and printed. */
@NullMarked
package org.lieavg.internal.symbolic.expression;

import org.jspecify.annotations.NullMarked;
