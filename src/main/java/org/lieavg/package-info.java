/** What every part of lieavg shares: its two errors, and how results show. */
@NullMarked
package org.lieavg;

import org.jspecify.annotations.NullMarked;
