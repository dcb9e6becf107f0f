/** What a figure shows, whatever draws it. */
@NullMarked
package org.lieavg.internal.chart.figure;

import org.jspecify.annotations.NullMarked;
