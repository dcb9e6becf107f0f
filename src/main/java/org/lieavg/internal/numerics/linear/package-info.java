/** Internal: Newton's method, linear algebra and eigenvalues, which know nothing of models. */
@NullMarked
package org.lieavg.internal.numerics.linear;

import org.jspecify.annotations.NullMarked;
