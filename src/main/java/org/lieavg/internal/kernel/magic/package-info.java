/** What the magics bring into a session: libraries, and code from files. */
@NullMarked
package org.lieavg.internal.kernel.magic;

import org.jspecify.annotations.NullMarked;
