/** Internal: a model as written, with its names resolved, and in standard form. */
@NullMarked
package org.lieavg.internal.model;

import org.jspecify.annotations.NullMarked;
