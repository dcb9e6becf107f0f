/** Derivatives of a solution by its parameters and initial values, and fits of these to data. */
@NullMarked
package org.lieavg.fit;

import org.jspecify.annotations.NullMarked;
