/** Tables of measurements, from files or from memory: their layout, times and gaps. */
@NullMarked
package org.lieavg.internal.files.measurements;

import org.jspecify.annotations.NullMarked;
