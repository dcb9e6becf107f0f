/** From cells of a table to a periodic curve. */
@NullMarked
package org.lieavg.internal.forcing;

import org.jspecify.annotations.NullMarked;
