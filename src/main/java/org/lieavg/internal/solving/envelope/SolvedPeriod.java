package org.lieavg.internal.solving.envelope;

/** A period that was solved: its number, and the states at its start and its end. */
record SolvedPeriod(long index, double[] start, double[] end) {}
