package org.lieavg.internal.numerics.integrate;

/** A system with its forcing held at one time, so that its own time may start from 0. */
record FrozenOde(Ode ode, double time) implements Ode {
  @Override
  public int dimension() {
    return ode.dimension();
  }

  @Override
  public void rates(double t, double[] x, double[] out) {
    ode.rates(time, x, out);
  }

  @Override
  public Jacobian jacobian() {
    Jacobian own = Jacobian.of(ode);
    return new Jacobian() {
      @Override
      public int[] rows() {
        return own.rows();
      }

      @Override
      public int[] columns() {
        return own.columns();
      }

      @Override
      public void values(double t, double[] x, double[] out) {
        own.values(time, x, out);
      }
    };
  }
}
