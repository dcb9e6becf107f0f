/** Lie brackets and Lie transforms of fields that you give, as in the paper's appendix. */
@NullMarked
package org.lieavg.lie;

import org.jspecify.annotations.NullMarked;
