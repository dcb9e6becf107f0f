package org.lieavg.internal.solving.envelope;

import org.lieavg.internal.numerics.integrate.StepSink;

/** Receives the periods of a run in order, one by one or a long step at a time. */
interface EnvelopeSink {
  EnvelopeSink NONE =
      new EnvelopeSink() {
        @Override
        public StepSink period(long k, double[] start) {
          return StepSink.NONE;
        }

        @Override
        public void step(LongStep step) {}
      };

  /** Period k is about to be solved, and the result will receive its steps. */
  StepSink period(long k, double[] start);

  void step(LongStep step);
}
