package org.lieavg.benchmark;

/**
 * A job as the tables name it.
 *
 * @param error what was measured against the reference; NaN if nothing was
 */
record Entrant(String label, String settings, double error, Job job) {}
