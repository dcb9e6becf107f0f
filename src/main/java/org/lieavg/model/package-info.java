/** Forced systems x' = Y(t, x), and the frames in which they are averaged. */
@NullMarked
package org.lieavg.model;

import org.jspecify.annotations.NullMarked;
