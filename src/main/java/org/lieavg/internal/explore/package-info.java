/** What live controls set, and what they draw, apart from how a notebook shows them. */
@NullMarked
package org.lieavg.internal.explore;

import org.jspecify.annotations.NullMarked;
