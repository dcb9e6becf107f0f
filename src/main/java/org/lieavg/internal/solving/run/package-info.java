/** What a run is given and what it gives back, whichever method makes it. */
@NullMarked
package org.lieavg.internal.solving.run;

import org.jspecify.annotations.NullMarked;
