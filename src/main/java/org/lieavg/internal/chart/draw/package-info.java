/** The layout of a figure, decided once, and its still pictures. */
@NullMarked
package org.lieavg.internal.chart.draw;

import org.jspecify.annotations.NullMarked;
