package org.lieavg.sweep;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import jdk.jshell.JShell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Integrator;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.Internals;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.solving.estimate.ForcedLanes;
import org.lieavg.internal.solving.run.Run;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class SweepTest {
  private static final Model CHEMISTRY = reference("chemistry");
  private static final Model MATHIEU = reference("mathieu");

  private static Model reference(String name) {
    return OdeFile.read("src/test/resources/reference/models/" + name + ".ode");
  }

  private static AveragedSystem averaged(Model model, int order) {
    return Averaging.of(model).order(order).build();
  }

  private static double[] column(Table table, String name) {
    return table.doubleColumn(name).asDoubleArray();
  }

  private static void assertSameTable(Table expected, Table actual) {
    assertEquals(expected.columnNames(), actual.columnNames());
    expected.columns().forEach(c -> assertEquals(c.asList(), actual.column(c.name()).asList()));
  }

  @Test
  void everyMemberOfAGridMatchesARunDerivedForIt() {
    Table table =
        Sweep.of(averaged(CHEMISTRY, 3))
            .vary("s2", 0.1, 0.14, 3)
            .vary("co", new double[] {1.2, 1.5})
            .until(5)
            .solve()
            .table();
    assertArrayEquals(new double[] {0.1, 0.1, 0.12, 0.12, 0.14, 0.14}, column(table, "s2"));
    for (int i = 0; i < 6; i++) {
      double[] single =
          Pullback.of(averaged(CHEMISTRY.with("s2", column(table, "s2")[i]), 3))
              .from(i % 2 == 0 ? 1.2 : 1.5, 0.45)
              .until(5)
              .solve()
              .last();
      assertEquals(single[0], column(table, "last co")[i], 1e-9);
      assertEquals(single[1], column(table, "last o3")[i], 1e-9);
      assertTrue(column(table, "error estimate")[i] < 1e-2);
    }
  }

  @Test
  void resultsDoNotDependOnTheThreads() {
    Model pulse =
        Model.named("pulse")
            .period(1)
            .parameter("width", 0.3)
            .parameter("k", 0.5)
            .equation("x", "-k*sin(x) + heav(width - mod(t, 1))")
            .initial("x", "k")
            .build();
    List<Table> tables = new ArrayList<>();
    for (int threads : new int[] {1, 7}) {
      tables.add(
          Sweep.of(averaged(pulse, 3))
              .vary("k", 0.4, 0.8, 8)
              .vary("width", 0.1, 0.3, 3)
              .until(6)
              .measure("end", "x")
              .measure("peak", m -> m.max("x", 3))
              .measure("low", m -> m.min("x", 0))
              .threads(threads)
              .solve()
              .table());
    }
    assertSameTable(tables.get(0), tables.get(1));
    Trajectory direct = Direct.of(pulse.with("k", 0.8).with("width", 0.2)).until(6).solve();
    assertEquals(direct.last()[0], column(tables.get(0), "end")[22], 1e-3);
    assertEquals(direct.between(3, 6).max("x"), column(tables.get(0), "peak")[22], 1e-3);
    assertEquals(direct.min("x"), column(tables.get(0), "low")[22], 1e-3);
  }

  @Test
  void errorsThatAreMeasuredSideBySideBoundTheTrueOnesClosely() {
    Model duffing =
        Model.named("Duffing")
            .parameter("f", 0.1)
            .equation("x", "v")
            .equation("v", "-x - 0.1*v - 0.05*x^3 + f*cos(1.1*t)")
            .frame(Frame.cartesian("x", "v", "1.1"))
            .initial("x", 0.5)
            .initial("v", 0)
            .build();
    Model saturating =
        Model.named("saturating")
            .parameter("f", 0.1)
            .equation("x", "f*abs(sin(pi*t))*exp(-x) - 0.3*x^1.5")
            .initial("x", 1)
            .build();
    for (Model model : List.of(CHEMISTRY, duffing, saturating)) {
      String name = model == CHEMISTRY ? "s2" : "f";
      AveragedSystem system = averaged(model, 3);
      assertNotNull(ForcedLanes.of(Internals.of(model), Run.DEFAULT.until(31.4), Set.of(name)));
      Sweep sweep = Sweep.of(system).vary(name, 0.05, 0.15, 40).start(2.3).until(31.4);
      Table table = sweep.threads(1).solve().table();
      assertSameTable(table, sweep.threads(7).solve().table());
      assertSameTable(table, sweep.collect(sweep.task().apply(model, sweep.rows())).table());
      for (int i = 0; i < 40; i += 13) {
        double value = column(table, name)[i];
        Trajectory single =
            Pullback.of(system.with(name, value)).start(2.3).until(31.4).every(0.01).solve();
        Trajectory truth =
            Direct.of(model.with(name, value)).start(2.3).until(31.4).every(0.01).solve();
        double error =
            model.states().stream()
                .mapToDouble(
                    x -> Vectors.largest(Vectors.plus(single.values(x), -1, truth.values(x))))
                .max()
                .orElseThrow();
        double measured = column(table, "error estimate")[i];
        assertEquals(single.last()[0], column(table, "last " + model.states().get(0))[i], 1e-14);
        assertNotEquals(single.report().errorEstimate().orElseThrow(), measured, model.name());
        assertTrue(error <= measured && measured <= 2 * error, error + " " + measured);
      }
    }
  }

  @Test
  void aMemberThatTheCommonStepsCannotFollowIsJudgedAsASingleRun() {
    Model model =
        Model.named("stiff")
            .parameter("k", 1)
            .equation("x", "k*(sin(2*pi*t) - x)")
            .initial("x", 1)
            .build();
    AveragedSystem system = averaged(model, 2);
    Table table =
        Sweep.of(system).vary("k", new double[] {0.1, 20, 1e4}).until(3).threads(1).solve().table();
    assertEquals("", table.getString(0, "warnings"));
    for (int i = 1; i < 3; i++) {
      Trajectory single =
          Pullback.of(system.with("k", column(table, "k")[i])).until(3).every(3).solve();
      assertFalse(single.warnings().isEmpty());
      assertEquals(String.join(" ", single.warnings()), table.getString(i, "warnings"));
    }
  }

  @Test
  void aSweepStartsAtAnyTimeAndDoesNotDependOnUnits() {
    List<double[]> found = new ArrayList<>();
    for (double unit : new double[] {1, 1e-20, 1e20}) {
      Model model =
          Model.named("units")
              .parameter("k", 1)
              .parameter("u", unit)
              .equation("x", "k*x*(0.3 + 0.5*cos(2*pi*t) - 0.3*x/u)")
              .initial("x", "0.5*u")
              .build();
      for (Sweep sweep : List.of(Sweep.of(model), Sweep.of(averaged(model, 6)))) {
        SweepResult result =
            sweep
                .vary("k", 0.5, 1, 2)
                .start(7.25)
                .until(12)
                .measure("end", "x/u")
                .measure("orbit", m -> m.orbit().exponents().get(0).getReal())
                .solve();
        assertEquals(List.of(), result.warnings());
        assertArrayEquals(new double[] {-0.15, -0.3}, column(result.table(), "orbit"), 1e-9);
        found.add(column(result.table(), "end"));
      }
      assertEquals(
          Direct.of(model).start(7.25).until(12).solve().last()[0] / unit, found.get(0)[1], 1e-9);
    }
    found.forEach(ends -> assertArrayEquals(found.get(0), ends, 1e-7));
  }

  @Test
  void aFailedMemberKeepsItsRowAndTheOtherMeasures() {
    Model model = Model.named("blow-up").parameter("a", 1).equation("x", "a*x^2").build();
    Table rows =
        Table.create(
            StringColumn.create("case", "decays", "explodes", "blank", "odd"),
            DoubleColumn.create("a", -1, 1, Double.NaN, 0),
            DoubleColumn.create("x", 1, 1, 1, 3));
    SweepResult result =
        Sweep.of(model)
            .vary(rows)
            .until(2)
            .measure("end", "x")
            .measure("share", m -> 6 / (int) m.value("a"))
            .solve();
    Table table = result.table();
    assertEquals(
        List.of("case", "a", "x", "end", "share", "failure", "warnings"), table.columnNames());
    assertArrayEquals(
        new double[] {1 / 3.0, Double.NaN, Double.NaN, 3}, column(table, "end"), 1e-9);
    assertArrayEquals(new double[] {-6, 6, Double.NaN, Double.NaN}, column(table, "share"));
    assertEquals("", table.getString(0, "failure"));
    assertTrue(table.getString(1, "failure").contains("t = 1"), table.getString(1, "failure"));
    assertTrue(table.getString(2, "failure").contains("a is NaN"));
    assertTrue(table.getString(3, "failure").contains("ArithmeticException"));
    assertEquals(3, result.failures());
    assertTrue(
        result.warnings().get(0).startsWith("3 of 4 members failed. The first, at a = 1, x = 1"));
  }

  @Test
  void growthRatesFindMathieusBoundaryAndAgreeWithTheMonodromyMatrix() {
    double q = 0.3;
    double boundary = -q * q / 2 + 7 * Math.pow(q, 4) / 128 - 29 * Math.pow(q, 6) / 2304;
    double[] a = {-0.2, boundary - 1e-3, boundary + 1e-3, 0.1};
    SweepResult series =
        Sweep.of(averaged(MATHIEU, 11)).vary("a", a).measure("g", Member::growthRate).solve();
    SweepResult direct = Sweep.of(MATHIEU).vary("a", a).measure("g", Member::growthRate).solve();
    double[] growth = column(series.table(), "g");
    assertTrue(growth[1] > 0.03);
    assertEquals(0, growth[2]);
    assertArrayEquals(column(direct.table(), "g"), growth, 5e-4);
    assertEquals(List.of(), series.warnings());
    assertEquals(List.of(), direct.warnings());
  }

  @Test
  void warningsStayWithTheirMembers() {
    Sweep resonant = Sweep.of(averaged(MATHIEU, 4)).vary("a", new double[] {0.01, 1});
    for (Sweep sweep : List.of(resonant.until(30), resonant.measure("g", Member::growthRate))) {
      SweepResult result = sweep.solve();
      assertEquals("", result.table().getString(0, "warnings"));
      assertFalse(result.table().getString(1, "warnings").isEmpty());
      assertTrue(result.warnings().get(0).startsWith("1 of 2 members gave warnings"));
    }
    assertTrue(
        Sweep.of(CHEMISTRY)
            .measure("g", Member::growthRate)
            .solve()
            .warnings()
            .get(0)
            .contains("only local"));
  }

  @Test
  void aGrowthRateAcrossANonlinearJumpIsOnlyLocal() {
    Model.Builder drug = Model.named("drug").equation("x", "-x").initial("x", 0.3);
    SweepResult linear =
        Sweep.of(drug.jumpEvery("1", "x = 2*x + 1").build())
            .measure("g", Member::growthRate)
            .solve();
    assertEquals(Math.log(2) - 1, column(linear.table(), "g")[0], 1e-7);
    assertEquals(List.of(), linear.warnings());
    SweepResult curved =
        Sweep.of(drug.jumpEvery("1", "x = x^2 + 1").build())
            .measure("g", Member::growthRate)
            .solve();
    assertTrue(curved.warnings().get(0).contains("only local"));
  }

  @Test
  void theWorkSurvivesSerialisationWithAFrameAndMeasuredForcing() throws Exception {
    Model.Builder oscillator =
        Model.named("driven")
            .period(2 * Math.PI)
            .parameter("f", 0.1)
            .parameter("unused", 1)
            .forcing(
                "S", Forcing.of(new double[] {0, 1, 2, 3}, new double[] {1, 0, -1, 0.2}).span(4))
            .equation("x", "v")
            .equation("v", "-x - 0.1*v - 0.05*x^3 + f*S")
            .initial("x", 0.5)
            .initial("v", 0);
    Frame own =
        Frame.variables("p", "r")
            .where("x", "p*cos(t) + r*sin(t)")
            .where("v", "r*cos(t) - p*sin(t)")
            .build();
    for (Frame frame : List.of(Frame.cartesian("x", "v", "1").named("c", "s"), own)) {
      Model model = oscillator.frame(frame).build().with("unused", 2);
      Sweep sweep =
          Sweep.of(averaged(model, 2))
              .vary("f", 0.05, 0.1, 4)
              .until(20)
              .integrator(Integrator.rungeKutta(0.5))
              .measure("energy", "x^2 + v^2 + unused*S")
              .measure("peak", m -> m.max("x", 10));
      List<MemberResult> results = new ArrayList<>();
      for (int half = 0; half < 2; half++) {
        List<Map<String, Double>> rows = List.copyOf(sweep.rows().subList(2 * half, 2 * half + 2));
        results.addAll(sent(sent(sweep.task()).apply(sent(model), sent(rows))));
      }
      assertEquals(0, sweep.collect(results).failures());
      assertSameTable(sweep.solve().table(), sweep.collect(results).table());
    }
  }

  @Test
  void aMeasureThatWasCompiledInMemoryIsNotSentToAnotherProcess() {
    try (JShell shell = JShell.builder().executionEngine("local").build()) {
      shell.addToClasspath(System.getProperty("java.class.path"));
      shell.eval("System.getProperties().put(\"measure\", (org.lieavg.sweep.Measure) m -> 1);");
      Sweep sweep =
          Sweep.of(CHEMISTRY).measure("one", (Measure) System.getProperties().remove("measure"));
      refused(
          "'one' cannot be sent to the cluster: its code was compiled in memory",
          () -> sweep.sent(true));
      assertEquals(1, sweep.sent(false).size());
    }
  }

  @Test
  void aDeepFormulaIsSerialised() throws Exception {
    Model deep = Model.named("deep").equation("x", "x" + "*1.001".repeat(450)).build();
    assertArrayEquals(deep.rates(0, 2), sent(deep).rates(0, 2));
  }

  @SuppressWarnings("unchecked")
  private static <T> T sent(T value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  @Test
  void anInterruptStopsTheCallerAndTheRunningMember() throws InterruptedException {
    Thread caller = Thread.currentThread();
    CountDownLatch stopped = new CountDownLatch(1);
    Measure endless =
        member -> {
          caller.interrupt();
          try {
            return member.last("co");
          } finally {
            stopped.countDown();
          }
        };
    Sweep sweep =
        Sweep.of(CHEMISTRY)
            .vary("s2", 0.1, 0.2, 50)
            .until(1e9)
            .every(1e8)
            .threads(1)
            .measure("end", endless);
    assertThrows(CancellationException.class, sweep::solve);
    assertTrue(Thread.interrupted());
    assertTrue(stopped.await(60, TimeUnit.SECONDS));
  }

  @Test
  void badInputIsRefusedBeforeAnyRun() {
    Sweep sweep = Sweep.of(CHEMISTRY);
    refused("Did you mean 's2'", () -> sweep.vary("S2", 0, 1, 3));
    refused("varied twice", () -> sweep.vary("s2", 0, 1, 3).vary("s2", 0, 1, 3));
    refused("at least 2", () -> sweep.vary("s2", 0, 1, 1));
    refused("no values", () -> sweep.vary("s2", new double[0]));
    refused("Split it", () -> sweep.vary("s2", new double[5000]).vary("z2", new double[5000]));
    refused(
        "does not hold numbers", () -> sweep.vary(Table.create(StringColumn.create("s2", "1"))));
    refused("c0", () -> sweep.measure("sum", "c0 + o3"));
    refused("until", sweep::solve);
    refused("threads", () -> sweep.threads(0));
    refused("not this sweep's", () -> sweep.until(1).collect(List.of()));
  }

  private static void refused(String part, Executable call) {
    String message = assertThrows(InputException.class, call).getMessage();
    assertTrue(message.contains(part), message);
  }
}
