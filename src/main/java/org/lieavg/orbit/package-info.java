/** Periodic orbits of the forced system, from fixed points of the averaged one (section 6). */
@NullMarked
package org.lieavg.orbit;

import org.jspecify.annotations.NullMarked;
