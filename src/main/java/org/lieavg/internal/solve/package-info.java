/** Internal: runs, direct or pulled back, and the estimate of their error. */
@NullMarked
package org.lieavg.internal.solve;

import org.jspecify.annotations.NullMarked;
