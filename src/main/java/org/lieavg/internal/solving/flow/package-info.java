/** Internal: the flow of a model, stepped so that no step crosses a kink or jump. */
@NullMarked
package org.lieavg.internal.solving.flow;

import org.jspecify.annotations.NullMarked;
