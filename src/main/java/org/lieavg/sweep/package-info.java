/** Many runs at once, over a grid or a table of parameters and initial values. */
@NullMarked
package org.lieavg.sweep;

import org.jspecify.annotations.NullMarked;
