package org.lieavg.sweep;

import java.io.Serializable;

/** One number to find for each member of a sweep. It is called from several threads at once. */
@FunctionalInterface
public interface Measure extends Serializable {
  /** The number for this member. An exception fails the member, and the sweep goes on. */
  double of(Member member);
}
