/** Live controls for a notebook. */
@NullMarked
package org.lieavg.explore;

import org.jspecify.annotations.NullMarked;
