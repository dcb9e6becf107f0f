/** Live controls, as Jupyter's widgets. */
@NullMarked
package org.lieavg.internal.kernel.widgets;

import org.jspecify.annotations.NullMarked;
