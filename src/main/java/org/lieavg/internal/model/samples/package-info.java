/** Measurements laid onto a model's time: folded into a cycle, or kept as a record. */
@NullMarked
package org.lieavg.internal.model.samples;

import org.jspecify.annotations.NullMarked;
