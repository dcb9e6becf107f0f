/** KPP's mechanism files. */
@NullMarked
package org.lieavg.internal.files.kpp;

import org.jspecify.annotations.NullMarked;
