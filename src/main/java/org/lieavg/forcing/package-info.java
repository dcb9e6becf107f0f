/** Forcing that was measured, where a formula would otherwise stand. */
@NullMarked
package org.lieavg.forcing;

import org.jspecify.annotations.NullMarked;
