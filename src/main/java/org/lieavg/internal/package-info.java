/** Internal, like every package below it: not part of the API, and free to change. */
@NullMarked
package org.lieavg.internal;

import org.jspecify.annotations.NullMarked;
