/** Charts for notebooks and papers. */
@NullMarked
package org.lieavg.chart;

import org.jspecify.annotations.NullMarked;
