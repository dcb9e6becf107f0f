/** The methods of running a model, and the choice among them. */
@NullMarked
package org.lieavg.internal.solving.method;

import org.jspecify.annotations.NullMarked;
