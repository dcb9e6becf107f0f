/** What all readers and writers share: text files, whole files, and tables as CSV and LaTeX. */
@NullMarked
package org.lieavg.internal.files;

import org.jspecify.annotations.NullMarked;
