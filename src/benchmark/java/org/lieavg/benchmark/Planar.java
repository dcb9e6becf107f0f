package org.lieavg.benchmark;

/**
 * Equations written by hand for the peers, as a careful user would: the forcing is apart from the
 * rates so that stages can share it, and no branch of a kink is worked out where it is not in
 * force.
 */
abstract class Planar {
  double dx;
  double dy;

  /** Works out the forcing at t, on the smooth piece of the period around the given phase. */
  abstract void force(double phase, double t);

  /** Sets dx and dy, under the last forcing. */
  abstract void rates(double x, double y);

  /** The phases of the kinks and jumps, for a period of 1. */
  double[] kinks() {
    return new double[0];
  }

  /** CO and ozone. Slow time is t itself, so the peers have one state fewer than the model. */
  static final class Chemistry extends Planar {
    private final double season;
    private final double speed;
    private double emission;
    private double light;

    Chemistry(double season, double speed) {
      this.season = season;
      this.speed = speed;
    }

    @Override
    double[] kinks() {
      return new double[] {5 / 24.0, 6 / 24.0, 15 / 24.0, 18 / 24.0};
    }

    @Override
    void force(double phase, double t) {
      emission = phase > 5 / 24.0 && phase < 15 / 24.0 ? 0.7747 : 0.1747;
      light = phase > 0.25 && phase < 0.75 ? 0.431 - 0.6 * Math.cos(2 * Math.PI * t) : 0.431;
      if (season != 0) {
        light *= 1 + season * Math.cos(2 * Math.PI / 365 * t);
      }
    }

    @Override
    void rates(double co, double o3) {
      double reaction = light * co * o3;
      double ozone = reaction - 0.12 - (1 + light) * o3 + 0.17 / o3;
      dx = emission - reaction;
      dy = speed == 1 ? ozone : speed * ozone;
    }
  }

  /** The shaken pendulum, with w = 10000 and a = 0.0002. */
  static final class Kapitza extends Planar {
    private double gravity;

    @Override
    void force(double phase, double t) {
      gravity = 1 + 2e4 * Math.cos(1e4 * t);
    }

    @Override
    void rates(double theta, double v) {
      dx = v;
      dy = -0.1 * v - gravity * Math.sin(theta);
    }
  }

  /** The stirred reactor, whose field does not separate. */
  static final class Reactor extends Planar {
    private double modulation;
    private double heating;

    @Override
    void force(double phase, double t) {
      modulation = 0.3 * Math.sin(12 * t);
      heating = 0.4 * Math.cos(12 * t);
    }

    @Override
    void rates(double c, double temperature) {
      double rate = 2 * c * Math.exp(-2 / (temperature + modulation));
      dx = 0.5 * (1 - c) - rate;
      dy = 0.6 * (1 - temperature) + 0.8 * rate + heating;
    }
  }
}
