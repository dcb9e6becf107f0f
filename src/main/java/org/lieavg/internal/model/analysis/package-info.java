/** Internal: what a model's formulas imply: abrupt terms, signs, and which states can grow back. */
@NullMarked
package org.lieavg.internal.model.analysis;

import org.jspecify.annotations.NullMarked;
