/** Internal: from a model to its compiled averaged field and changes of variables. */
@NullMarked
package org.lieavg.internal.series.derive;

import org.jspecify.annotations.NullMarked;
