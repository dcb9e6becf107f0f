/** Steppers for ordinary differential equations. Nothing here knows of models. */
@NullMarked
package org.lieavg.internal.numerics.integrate;

import org.jspecify.annotations.NullMarked;
