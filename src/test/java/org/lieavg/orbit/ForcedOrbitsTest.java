package org.lieavg.orbit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.orbit.Systems.field;
import static org.lieavg.orbit.Systems.model;
import static org.lieavg.support.Texts.assertHas;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.model.Model;

/** Orbits of the forced system alone, against closed forms and long direct runs. */
class ForcedOrbitsTest {
  private static final String DUFFING = "par w=1.1\nx'=v\nv'=-x-0.05*v-0.1*x^3+0.1*cos(w*t)";

  /** The logistic map, as a period map. */
  static Model logistic(double r) {
    return Model.named("logistic")
        .parameter("r", r)
        .equation("x", "0")
        .jumpEvery("1", "x = r*x*(1 - x)")
        .initial("x", 0.3)
        .build();
  }

  private static double[] after(Model model, double[] x, int periods) {
    double span = periods * model.period();
    return Direct.of(model).from(x).until(model.start() + span).every(span).solve().last();
  }

  private static void assertClose(double[] expected, double[] actual, double share) {
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], actual[i], share * Math.abs(expected[i]), "state " + i);
    }
  }

  private static String failure(Model model, double... guess) {
    return assertThrows(ComputationException.class, () -> Orbits.of(model).near(guess))
        .getMessage();
  }

  @Test
  void theCircadianClockIsEntrainedAndHasAnUnstableOrbitToo() {
    double[] entrained = {0.97983524, 0.19714763, 0.72897346};
    Orbits orbits = Orbits.of(field("neurospora"));
    for (Orbit orbit : List.of(orbits.near(), orbits.near(entrained), orbits.near(1, 0.2, 0.7))) {
      assertArrayEquals(entrained, orbit.start(), 1e-8);
      assertEquals(Stability.STABLE, orbit.stability());
      assertEquals(List.of(), orbit.warnings());
    }
    Orbit repeller = Orbits.of(Averaging.of(field("neurospora")).order(1).build()).near();
    assertEquals(Stability.UNSTABLE, repeller.stability());
    assertClose(repeller.start(), orbits.near(Vectors.times(1.03, repeller.start())).start(), 1e-9);
  }

  @Test
  void anOrbitNeedsNoFixedPoint() {
    double[] x = Orbits.of(field("no-mean-balance")).near().start();
    assertEquals(Math.exp(-20) / (1 + Math.exp(-20)), x[0], 1e-14);
    assertEquals(0.354956, x[1], 1e-6);
  }

  @Test
  void anHourOfTheDayWrittenWithFloorsHasThePeriodOfADay() {
    Orbit orbit = Orbits.of(field("two-floors")).near();
    assertEquals(24, orbit.period());
    assertEquals(1 / (1 + Math.exp(0.12)), orbit.start()[0], 1e-10);
  }

  @ParameterizedTest
  @CsvSource({
    "chapman, 1200",
    "nox, 30",
    "slow-drive, 2",
    "bridge, 100",
    "diode, 20",
    "infusion, 3"
  })
  void findsWhereALongRunSettles(String name, int periods) {
    Model model = field(name);
    Orbit orbit = Orbits.of(model).near();
    double[] settled = after(model, model.initial(), periods);
    Trajectory path = orbit.trajectory();
    for (int i = 0; i < settled.length; i++) {
      double size = Vectors.largest(path.values(model.states().get(i)));
      assertEquals(settled[i], orbit.start()[i], 1e-7 * size);
      assertEquals(orbit.start()[i], path.last()[i], 1e-9 * size);
      assertTrue(orbit.start()[i] >= 0);
    }
    assertEquals(Stability.STABLE, orbit.stability());
    assertEquals(List.of(), orbit.warnings());
  }

  @Test
  void aModeOfAMillionPeriodsIsNotWaitedFor() {
    // The mean of 1/x obeys a linear equation.
    Model model = model("x'=1e-6*x*(1-x)*(1+sin(2*pi*t))", "y'=x+cos(2*pi*t)-y", "init x=1e-3");
    Orbit orbit = Orbits.of(model).near();
    assertClose(new double[] {1, 1 + 1 / (1 + 4 * Math.PI * Math.PI)}, orbit.start(), 1e-8);
    assertEquals(-1e-6, orbit.exponents().get(0).getReal(), 1e-11);
  }

  @Test
  void aSlowSolutionStopsAtTheFirstOfManyOrbits() {
    for (double start : new double[] {0.01, 3.1, 3.2, 6.28, 6.29, 12}) {
      Model model = model("x'=1e-3*sin(x)*(1+0.5*cos(2*pi*t))", "init x=" + start);
      double first = Math.PI * (2 * Math.floor(start / (2 * Math.PI)) + 1);
      assertEquals(first, Orbits.of(model).near().start()[0], 1e-8, "from " + start);
    }
  }

  @Test
  void ofTwoStableOrbitsTheInitialValuesChooseAsARunDoes() {
    Random random = new Random(5);
    Set<Long> amplitudes = new HashSet<>();
    for (int k = 0; k < 12; k++) {
      Model model =
          model(
              DUFFING,
              "init x=%s,v=%s".formatted(random.nextDouble(-3, 3), random.nextDouble(-3, 3)));
      double[] found = Orbits.of(model).near().start();
      assertArrayEquals(after(model, model.initial(), 200), found, 1e-6);
      amplitudes.add(Math.round(100 * Vectors.length(found)));
    }
    assertEquals(2, amplitudes.size());
  }

  @Test
  void aBoxHoldsTheUnstableOrbitBetweenThem() {
    OrbitList three = Orbits.of(model(DUFFING)).within(new double[] {-3, -3}, new double[] {3, 3});
    assertEquals(
        List.of("unstable", "stable", "stable"), three.table().stringColumn("stability").asList());
    for (Orbit orbit : three) {
      assertClose(orbit.start(), after(orbit.model(), orbit.start(), 1), 1e-8);
      assertClose(
          orbit.start(),
          Orbits.of(orbit.model()).near(Vectors.times(1.05, orbit.start())).start(),
          1e-9);
    }
  }

  @Test
  void aGuessBesideAnOrbitThatRepelsByTenToTheThirteenFindsIt() {
    Orbit orbit =
        Orbits.of(model("u=x-0.1*sin(2*pi*t)", "x'=0.2*pi*cos(2*pi*t)+30*u*(1-u)")).near(0.02);
    assertEquals(0, orbit.start()[0], 1e-11);
    assertEquals(30, orbit.exponents().get(0).getReal(), 1e-8);
  }

  @ParameterizedTest
  @CsvSource({"2.98, 1", "3.2, 2", "3.5, 4", "3.56, 8", "3.83, 3"})
  void aMultipleOfThePeriodIsFoundAndSaid(double r, int periods) {
    Model model = logistic(r);
    Orbit orbit = Orbits.of(model).near();
    assertEquals(periods, orbit.periods());
    assertEquals(periods, orbit.period());
    // In the phase that the initial value reaches.
    assertClose(after(model, model.initial(), 24 * 50), orbit.start(), 1e-9);
    assertEquals(
        periods > 1, orbit.warnings().toString().contains("after " + periods + " periods"));
    assertEquals(480 * periods + 1, orbit.trajectory().times().length);
  }

  @Test
  void aGuessChoosesBetweenAnOrbitAndItsDouble() {
    Orbits orbits = Orbits.of(logistic(3.2));
    Orbit single = orbits.near(0.7);
    assertEquals(1 - 1 / 3.2, single.start()[0], 1e-12);
    assertEquals(-1.2, single.multipliers().get(0).getReal(), 1e-8);
    Orbit twice = orbits.near(0.51);
    assertEquals((4.2 - Math.sqrt(0.2 * 4.2)) / 6.4, twice.start()[0], 1e-12);
    assertEquals(4 + 2 * 3.2 - 3.2 * 3.2, twice.multipliers().get(0).getReal(), 1e-7);
  }

  @Test
  void whatASolutionDoesInsteadOfSettlingIsSaid() {
    assertHas(failure(logistic(3.9)), "No periodic orbit", "chaotic");
    assertHas(failure(model("x'=v", "v'=-2*x+cos(2*pi*t)", "init x=1")), "a frequency of its own");

    assertHas(failure(model("x'=(0.1+sin(2*pi*t))*x", "init x=1")), "No periodic orbit");
    assertHas(failure(model("c'=1+sin(2*pi*t)-c", "sum'=exp(c)+exp(-sum)")), "sum keeps growing");
    assertHas(failure(model("a'=1+sin(2*pi*t)+b-a", "b'=a-b")), "a + b changes by the same amount");
    assertHas(failure(model("x'=x^2+1+sin(2*pi*t)"), 0), "from the guess", "blows up");
  }

  @Test
  void aSlowLimitCycleIsNotMistakenForItsCentre() {
    Model model =
        model("g=1e-3*(1-x^2-y^2)", "x'=g*x-0.02*y+0.01*cos(2*pi*t)", "y'=g*y+0.02*x", "init x=1");
    assertHas(failure(model), "does not repeat");
  }

  @Test
  void aStateThatStartsAtZeroStaysThereAndOneInATroughComesBack() {
    Model measles = field("measles").with("b1", 0.02);
    Orbit free = Orbits.of(measles.toBuilder().initial("i", 0).build()).near();
    assertArrayEquals(new double[] {1, 0}, free.start(), 1e-9);
    assertHas(free.warnings().get(0), "unstable", "a state at 0");
    Model seeded = measles.toBuilder().initial("s", 0.07).initial("i", 1e-30).build();
    Orbit endemic = Orbits.of(seeded).near();
    assertEquals(Stability.STABLE, endemic.stability());
    assertClose(after(seeded, seeded.initial(), 600 * endemic.periods()), endemic.start(), 1e-5);
  }

  @Test
  void anOrbitThroughADeepTroughKeepsItsDigits() {
    // 1/x obeys a linear equation, whose periodic solution is a ratio of two integrals.
    Model model = model("x'=x*(1+80*sin(2*pi*t)-x)", "init x=1");
    double integral = 0;
    for (int k = 0; k < 20000; k++) {
      double t = (k + 0.5) / 20000;
      integral += Math.exp(t + 40 / Math.PI * (1 - Math.cos(2 * Math.PI * t))) / 20000;
    }
    for (Orbit orbit : List.of(Orbits.of(model).near(), Orbits.of(model).near(1e-3))) {
      assertClose(new double[] {(Math.E - 1) / integral}, orbit.start(), 1e-8);
      assertEquals(-1, orbit.exponents().get(0).getReal(), 1e-7);
    }
  }

  @Test
  void dosesAddUpToTheirGeometricSeries() {
    double left = Math.exp(-0.0866 * 12);
    Model.Builder drug = Model.named("drug").equation("c", "-0.0866*c").initial("c", 0);
    for (Model model :
        List.of(
            field("bolus"),
            drug.jumpEvery("12", "c = c + 5").build(),
            drug.jumpEvery("12", "48", "c = c + 5").start(48).build(),
            drug.jumpWhen("sin(2*pi*t/12) > 0", "c = c + 5").period(12).build())) {
      Orbit orbit = Orbits.of(model).near();
      assertEquals(5 / (1 - left), orbit.start()[0], 1e-9);
      assertEquals(left, orbit.multipliers().get(0).getReal(), 1e-7);
      assertEquals(5 * Math.sqrt(left) / (1 - left), orbit.trajectory().values("c")[240], 1e-9);
    }
  }

  @Test
  void aKickedRotorIsNeutralThoughItsMultipliersComeFromDifferences() {
    Model rotor =
        Model.named("rotor")
            .equation("x", "p")
            .equation("p", "0")
            .jumpEvery("1", "p = p - 0.7*sin(x)")
            .build();
    Orbit orbit = Orbits.of(rotor).near(0.3, 0.1);
    assertEquals(Stability.NEUTRAL, orbit.stability());
    assertEquals(1 - 0.7 / 2, orbit.multipliers().get(0).getReal(), 1e-7);
  }

  @Test
  void aNeuronLocksToItsDrive() {
    Model model =
        Model.named("neuron")
            .equation("v", "1.18 + 0.5*sin(2*pi*t) - v")
            .jumpWhen("v > 1", "v = 0")
            .initial("v", 0)
            .build();
    Orbit orbit = Orbits.of(model).near();
    assertEquals(2, orbit.periods());
    assertClose(after(model, model.initial(), 200), orbit.start(), 1e-8);
    double x = orbit.start()[0];
    double rise =
        after(model, new double[] {x + 1e-4}, 2)[0] - after(model, new double[] {x - 1e-4}, 2)[0];
    assertEquals(rise / 2e-4, orbit.multipliers().get(0).getReal(), 1e-4);
  }

  @Test
  void totalsAreKeptUnlessAJumpOrASlowLeakChangesThem() {
    String reaction =
        "net=(1+0.8*sin(2*pi*t))*a*b^2-0.5*c\na'=-net\nb'=-2*net\nc'=net\ninit a=0.4,b=1";
    Orbit closed = Orbits.of(model(reaction)).near();
    double[] x = closed.start();
    assertArrayEquals(new double[] {0.4, 1}, new double[] {x[0] + x[2], x[1] + 2 * x[2]}, 1e-12);
    assertEquals(2, closed.conserved().size());
    assertEquals(Stability.STABLE, closed.stability());
    Model topped = model(reaction).toBuilder().jumpEvery("1", "a = 0.3").build();
    Orbit open = Orbits.of(topped).near();
    assertEquals(1, open.conserved().size());
    assertClose(after(topped, topped.initial(), 60), open.start(), 1e-8);
    Model leaky = model("a'=1e9*(b-a)+1e-3*(2+sin(2*pi*t)-a)", "b'=1e9*(a-b)", "init a=1");
    assertEquals(2, Orbits.of(leaky).near().start()[0], 1e-3);
  }

  @Test
  void aProductEndsWhereItsSlowSourceRunsOut() {
    Model model =
        model("j=0.002*max(0,sin(2*pi*t))", "a'=-j*a", "b'=j*a-0.1*b-a*b", "c'=0.1*b", "init a=1");
    Orbit orbit = Orbits.of(model).near();
    assertEquals(after(model, model.initial(), 30000)[2], orbit.start()[2], 1e-6);
    assertHas(orbit.warnings().get(0), "one of a family");
  }

  @Test
  void theStartIsAtTheModelsStartTime() {
    Model model = model("x'=cos(2*pi*t)-x", "@ t0=7.3");
    double w = 2 * Math.PI;
    double exact = (Math.cos(w * 7.3) + w * Math.sin(w * 7.3)) / (1 + w * w);
    Orbit series = Orbits.of(Averaging.of(model).order(5).build()).near();
    assertEquals(exact, series.seriesStart()[0], 1e-3);
    for (Orbit orbit : List.of(Orbits.of(model).near(), Orbits.of(model).near(1), series)) {
      assertEquals(exact, orbit.start()[0], 1e-11);
      assertEquals(7.3, orbit.trajectory().times()[0]);
      assertEquals(exact, orbit.trajectory().last()[0], 1e-11);
    }
  }

  @Test
  void refusalsSayWhatToDo() {
    assertHas(
        assertThrows(InputException.class, () -> Orbits.of(field("lake"))).getMessage(), "slowly");
    Orbits orbits = Orbits.of(field("nox"));
    assertHas(
        assertThrows(InputException.class, () -> orbits.near(1)).getMessage(), "The guess has 1");
    assertThrows(InputException.class, orbits::fixedPoint);
    Orbit orbit = orbits.near();
    assertFalse(orbit.hasFixedPoint());
    assertHas(
        assertThrows(InputException.class, orbit::fixedPoint).getMessage(), "forced system alone");
  }
}
