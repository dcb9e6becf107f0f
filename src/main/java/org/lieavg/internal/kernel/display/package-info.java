/** How values look in a notebook. */
@NullMarked
package org.lieavg.internal.kernel.display;

import org.jspecify.annotations.NullMarked;
