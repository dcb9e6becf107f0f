package org.lieavg.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Change;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.internal.symbolic.expression.Expr;

class FrameTest {
  private static final Model.Builder PAIR =
      Model.named("two oscillators and a bath")
          .parameter("w", 1.3)
          .parameter("m", 2)
          .parameter("d", 0.1)
          .define("push", "0.2*cos(w*t)")
          .equation("x", "v")
          .equation("heat", "v^2 - heat")
          .equation("v", "-1.5*x - 0.1*sin(x)*y - abs(v)*v + push")
          .equation("y", "p/m + 0.01*heat")
          .equation("p", "-0.4*y + 0.1*x^2");

  private static final Frame.Builder POLAR =
      Frame.variables("r", "theta")
          .where("x", "r*cos(w*t + theta)")
          .where("v", "-w*r*sin(w*t + theta)");

  private static final List<Frame> FRAMES =
      List.of(
          Frame.cartesian("x", "v", "w"),
          Frame.cartesian("x", "v", "w").named("v", "x"),
          Frame.amplitudePhase("x", "v", "w").and(Frame.cartesian("y", "p", "w/3")),
          Frame.amplitudePhase("y", "p", "sqrt(m)").and(Frame.amplitudePhase("x", "v", "1 + d")),
          POLAR.build(),
          POLAR
              .inverse("r", "sqrt(x^2 + (v/w)^2)")
              .inverse("theta", "atan2(-v/w, x) - w*t")
              .build()
              .named("a", "b"),
          Frame.variables("a", "b", "c")
              .where("x", "a + a^3 + push*b + heat*c")
              .where("v", "b + 0.2*sin(a)")
              .where("p", "sinh(c) + y")
              .build());

  private static double[] values(List<Expr> formulas, Definition model, double t, double[] z) {
    Map<String, Double> point = new HashMap<>(model.parameters());
    point.put("t", t);
    List<String> names = Objects.requireNonNull(model.change()).states();
    IntStream.range(0, z.length).forEach(i -> point.put(names.get(i), z[i]));
    return formulas.stream().mapToDouble(f -> Evaluator.value(f, point)).toArray();
  }

  @Test
  void motionInTheFrameIsTheUsersMotion() {
    Random random = new Random(4);
    double h = 1e-6;
    for (Frame frame : FRAMES) {
      Model model = PAIR.frame(frame).build().with("m", 3);
      Definition definition = Internals.of(model);
      Change change = Objects.requireNonNull(definition.change());
      for (int trial = 0; trial < 20; trial++) {
        double t = random.nextDouble(0, 9);
        double[] x = random.doubles(5, -1, 1).toArray();
        double[] z = change.backward(t, x, model.parameters());
        assertArrayEquals(x, values(change.forward(), definition, t, z), 1e-12, frame.toString());
        double[] rate = values(change.equations(), definition, t, z);
        double[] after =
            values(
                change.forward(),
                definition,
                t + h,
                IntStream.range(0, 5).mapToDouble(i -> z[i] + h * rate[i]).toArray());
        double[] before =
            values(
                change.forward(),
                definition,
                t - h,
                IntStream.range(0, 5).mapToDouble(i -> z[i] - h * rate[i]).toArray());
        assertArrayEquals(
            model.rates(t, x),
            IntStream.range(0, 5).mapToDouble(i -> (after[i] - before[i]) / (2 * h)).toArray(),
            1e-7,
            frame.toString());
      }
    }
  }

  @Test
  void aHarmonicOscillatorIsAtRestInItsOwnFrame() {
    Model.Builder spring =
        Model.named("spring")
            .parameter("k", 3)
            .parameter("m", 2)
            .equation("x", "p/m")
            .equation("p", "-k*x");
    for (Frame frame :
        List.of(
            Frame.cartesian("x", "p", "sqrt(k/m)"), Frame.amplitudePhase("x", "p", "sqrt(k/m)"))) {
      Model model = spring.frame(frame).build();
      assertEquals(List.of(Expr.ZERO, Expr.ZERO), Internals.of(model).form().rates());
      assertEquals(2 * Math.PI / Math.sqrt(1.5), model.period(), 1e-14);
    }
  }

  @Test
  void thePeriodFollowsFromTheFrame() {
    Frame third = Frame.cartesian("x", "v", "w/3");
    assertEquals(6 * Math.PI / 1.3, PAIR.frame(third).build().period(), 1e-13);
    assertEquals(
        6 * Math.PI / 2, PAIR.period("2*pi/w").frame(third).build().with("w", 2).period(), 1e-13);
  }

  private static void assertRefused(String words, Executable action) {
    String message = assertThrows(InputException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aFaultyFrameIsExplained() {
    Map.of(
            "not a state", Frame.cartesian("x", "vv", "w"),
            "position first", Frame.cartesian("heat", "y", "w"),
            "positive", Frame.cartesian("x", "v", "w*x"),
            "Unknown name 'omega'", Frame.cartesian("x", "v", "omega"),
            "twice", Frame.cartesian("x", "v", "w").and(Frame.amplitudePhase("x", "v", "w")),
            "Choose another name", Frame.cartesian("x", "v", "w").named("a", "heat"),
            "cannot be inverted",
                Frame.variables("a", "b").where("x", "a + b").where("v", "2*a + 2*b").build(),
            "which the frame replaces", Frame.variables("a").where("x", "a*x").build(),
            "once for each", Frame.variables("a", "b").where("x", "a").build(),
            "or none", POLAR.inverse("r", "x").build())
        .forEach((words, frame) -> assertRefused(words, () -> PAIR.frame(frame).build()));
  }

  @Test
  void aPointWithoutAPreimageIsRefused() {
    Map.of(
            "singular", Frame.amplitudePhase("x", "v", "w"),
            "does not lead back", Frame.variables("a").where("y", "2*a").inverse("a", "y").build(),
            "found no a", Frame.variables("a").where("y", "exp(a)").build())
        .forEach(
            (words, frame) -> {
              Definition model = Internals.of(PAIR.frame(frame).build());
              Change change = Objects.requireNonNull(model.change());
              assertRefused(
                  words,
                  () -> change.backward(0, new double[] {0, 1, 0, -1, 1}, model.parameters()));
            });
  }
}
