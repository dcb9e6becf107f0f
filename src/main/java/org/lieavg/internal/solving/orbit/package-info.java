/** Internal: periodic orbits by shooting, their conserved quantities, and their branches. */
@NullMarked
package org.lieavg.internal.solving.orbit;

import org.jspecify.annotations.NullMarked;
