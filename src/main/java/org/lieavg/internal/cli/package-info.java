/** The command line. No mathematics here. */
@NullMarked
package org.lieavg.internal.cli;

import org.jspecify.annotations.NullMarked;
