/** Runs Java snippets in JShell, in this process. It knows nothing of Jupyter. */
@NullMarked
package org.lieavg.internal.kernel.shell;

import org.jspecify.annotations.NullMarked;
