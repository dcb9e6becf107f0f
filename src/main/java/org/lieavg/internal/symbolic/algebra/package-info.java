/** Internal: sums of coefficients times monomials in atoms, in which like terms merge. */
@NullMarked
package org.lieavg.internal.symbolic.algebra;

import org.jspecify.annotations.NullMarked;
