/** Reading and writing files. */
@NullMarked
package org.lieavg.internal.io;

import org.jspecify.annotations.NullMarked;
