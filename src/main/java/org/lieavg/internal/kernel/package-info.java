/** The Jupyter kernel: the protocol, and what a cell may hold besides Java. */
@NullMarked
package org.lieavg.internal.kernel;

import org.jspecify.annotations.NullMarked;
