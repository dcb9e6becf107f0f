package org.lieavg.internal.solving.envelope;

/** A period that was solved: its number, and the states at its start and its end. */
record Node(long index, double[] start, double[] end) {}
