/** The benchmark that environment/benchmark runs; docs/performance.md explains it. */
@NullMarked
package org.lieavg.benchmark;

import org.jspecify.annotations.NullMarked;
