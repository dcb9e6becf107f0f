/** The global error of a method that takes long steps. */
@NullMarked
package org.lieavg.internal.estimate;

import org.jspecify.annotations.NullMarked;
