/** Labels: their text, their formulas and the shapes of their letters. */
@NullMarked
package org.lieavg.internal.chart.text;

import org.jspecify.annotations.NullMarked;
