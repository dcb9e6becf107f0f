/** The methods of running a model, and the choice among them. */
@NullMarked
package org.lieavg.internal.method;

import org.jspecify.annotations.NullMarked;
