/** Internal: the algebra of vector fields, and the paper's triangles written once over it. */
@NullMarked
package org.lieavg.internal.series.triangle;

import org.jspecify.annotations.NullMarked;
