/** Finds Jupyter, tells it of the kernel, and unpacks the files that the jar carries. */
@NullMarked
package org.lieavg.internal.kernel.setup;

import org.jspecify.annotations.NullMarked;
