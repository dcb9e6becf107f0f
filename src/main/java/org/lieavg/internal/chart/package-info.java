/** Figures of results and tables, and their files and notebook outputs. */
@NullMarked
package org.lieavg.internal.chart;

import org.jspecify.annotations.NullMarked;
