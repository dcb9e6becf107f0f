/** Model files, data files and tables. */
@NullMarked
package org.lieavg.io;

import org.jspecify.annotations.NullMarked;
