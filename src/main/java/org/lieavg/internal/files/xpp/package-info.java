/** XPPAUT's .ode files, read and written. */
@NullMarked
package org.lieavg.internal.files.xpp;

import org.jspecify.annotations.NullMarked;
