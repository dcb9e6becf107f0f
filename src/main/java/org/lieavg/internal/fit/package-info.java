/** The tangent flow read at given times, and least squares on it. */
@NullMarked
package org.lieavg.internal.fit;

import org.jspecify.annotations.NullMarked;
