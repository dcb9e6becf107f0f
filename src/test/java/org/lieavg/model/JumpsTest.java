package org.lieavg.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.averaging.Averaging;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Trigger;
import org.lieavg.internal.symbolic.expression.Evaluator;
import org.lieavg.io.OdeFile;
import org.lieavg.lie.VectorField;

/** Doses and resets as parts of a model: their times, their period, and their files. */
class JumpsTest {
  private static final Model.Builder DRUG =
      Model.named("drug").parameter("tau", 12).equation("c", "-0.1*c").initial("c", 5);

  @TempDir Path folder;

  /** The first time after the start, and the interval. */
  private static double[] times(Definition model, int jump) {
    var times = assertInstanceOf(Trigger.Regular.class, model.jumps().get(jump).trigger());
    double first = Evaluator.value(times.first(), model.parameters());
    double interval = Evaluator.value(times.interval(), model.parameters());
    while (first <= model.start() + 1e-9) {
      first += interval;
    }
    return new double[] {first, interval};
  }

  private static double[] after(Model model, int jump, double... x) {
    Map<String, Double> values = new HashMap<>(model.parameters());
    for (int i = 0; i < x.length; i++) {
      values.put(model.states().get(i), x[i]);
    }
    double[] next = x.clone();
    Internals.of(model)
        .jumps()
        .get(jump)
        .assignments()
        .forEach((state, e) -> next[model.states().indexOf(state)] = Evaluator.value(e, values));
    return next;
  }

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(InputException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void dosesGiveThePeriodAloneOrWithFormulas() {
    Model dosed = DRUG.jumpEvery("tau", "c = c + 5").build();
    assertEquals(12, dosed.period());
    assertEquals(8, dosed.with("tau", 8).period());
    Model daily = dosed.toBuilder().equation("c", "-c*(2 + sin(2*pi*t/24))").build();
    assertEquals(24, daily.period(), 1e-12);
    assertEquals(72, daily.with("tau", 18).period(), 1e-12);
    assertEquals(24, dosed.toBuilder().jumpEvery("8", "3", "c = c/2").build().period());
    assertRefused("positive interval", () -> dosed.with("tau", 0));
  }

  @Test
  void jumpsThatDoNotRepeatWithThePeriodAreSlowTime() {
    Model late = DRUG.jumpEvery("tau", "48", "c = c + 5").build();
    assertRefused("first time", late::period);
    assertTrue(Internals.of(late.toBuilder().period(12).build()).form().clock());
    assertEquals(12, late.toBuilder().start(40).build().period());
    assertTrue(Internals.of(DRUG.jumpEvery("168", "c = 0").period(24).build()).form().clock());
    assertRefused("does not fit", DRUG.jumpEvery("tau", "c = 0").period(5).build()::period);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k'=1\nglobal 1 k-tau {c=c+5;k=0}=>12 12",
        "k'=1\ninit k=9\nglobal 1 k-tau {c=c+5;k=k-tau}\n@ t0=-1=>2 12",
        "k'=-1/tau\ninit k=0.5\nglobal -1 {k} {k=1;c=c+5}=>6 12",
        "k'=0\ninit k=3\nglobal 1 t-k {c=c+5;k=k+tau}=>3 12",
        "k'=1\ninit k=4\nglobal 1 k-1 {c=0}\nglobal 1 k-tau {c=5;k=0}=>9 12",
        "global 1 sin(2*pi*t/tau) {c=c+5}=>12 12",
        "global -1 sin(2*pi*t/tau) {c=c+5}=>6 12",
        "global 1 1-2*cos(2*pi*(t-1)/tau) {c=c+5}\n@ t0=-30=>-21 12",
        "global 1 mod(t,tau)-5 {c=c+5}=>5 12",
        "global -1 mod(t+2,tau)-5 {c=c+5}=>10 12",
        "global 0 mod(t,tau) {c=c+5}=>12 12"
      })
  void eventsOnAClockOrOnTimeAloneAreRegular(String example) {
    String[] parts = example.split("=>");
    String[] expected = parts[1].split(" ");
    Model model = OdeFile.parse("par tau=12\nc'=-c\n" + parts[0]);
    assertArrayEquals(
        new double[] {Double.parseDouble(expected[0]), Double.parseDouble(expected[1])},
        times(Internals.of(model), 0),
        1e-12);
    assertEquals(12, model.period(), 1e-12);
    assertEquals(20, model.with("tau", 20).period(), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k'=1\nglobal -1 k-12 {k=0}",
        "k'=1\ninit k=13\nglobal 1 k-12 {k=0}",
        "k'=1\nglobal 1 k-12 {k=c}",
        "k'=1+c\nglobal 1 k-12 {k=0}",
        "k'=1\nglobal 1 k-12 {k=0}\nglobal 1 c-1 {k=0}",
        "k'=0\ninit k=1\nglobal 1 t-k {k=2*k}",
        "k'=1\nglobal 1 k-20 {c=0}\nglobal 1 k-12 {k=0}",
        "global 1 sin(t)-2 {c=0}",
        "global 1 sin(t^2) {c=0}",
        "global 1 sin(t)-t/9 {c=0}",
        "global 1 t-10 {c=0}"
      })
  void otherEventsStayCrossings(String text) {
    Definition model = Internals.of(OdeFile.parse("c'=-c\n" + text));
    assertInstanceOf(Trigger.Crossing.class, model.jumps().get(0).trigger());
  }

  @Test
  void aClockFollowsTheRunsOwnStart() {
    Definition bolus = Internals.of(OdeFile.read("src/test/resources/field/models/bolus.ode"));
    assertSame(bolus, bolus.startedAt(29, new double[] {1, 5}));
    assertSame(bolus, bolus.startedAt(24, new double[] {1, 0}));
    assertArrayEquals(new double[] {9, 12}, times(bolus.startedAt(0, new double[] {1, 3}), 0));
    assertArrayEquals(new double[] {17, 12}, times(bolus.startedAt(5, new double[] {1, 0}), 0));
  }

  @Test
  void aFileAssignsInOrderAndTheBuilderAllAtOnce() {
    Model file = OdeFile.parse("a'=0\nb'=0\nc'=0\nq=10*a\nglobal 1 a-b {A=b;b=a+1;c=q}");
    assertArrayEquals(new double[] {2, 3, 10}, after(file, 0, 1, 2, 0));
    Model built =
        Model.named("m")
            .equation("a", "1")
            .equation("b", "0")
            .jumpWhen("a > b", "a = b; b = a")
            .build();
    assertArrayEquals(new double[] {2, 1}, after(built, 0, 1, 2));
    OdeFile.write(built, folder.resolve("m.ode"));
    assertArrayEquals(new double[] {2, 1}, after(OdeFile.read(folder.resolve("m.ode")), 0, 1, 2));
  }

  @Test
  void anEventMayChangeAParameterOrSetTheStart() {
    Model model =
        OdeFile.parse("par I=1,k=3\nv'=I\nw'=0\ninit v=2\nglobal 1 t-10 {i=5}\nglobal 0 t {w=k*v}");
    assertEquals(List.of("v", "w", "I"), model.states());
    assertArrayEquals(new double[] {2, 8, 1}, model.with("k", 4).initial());
    assertEquals(1, Internals.of(model).jumps().size());
  }

  @Test
  void filesAndSerialisationKeepJumpsStartAndScales() throws IOException, ClassNotFoundException {
    Model model =
        DRUG.equation("next", "-next")
            .initial("next", 1)
            .jumpEvery("tau + 1", "tau/4", "c = c + 5")
            .jumpWhen("c < 1", "next = next + 1")
            .start(-2)
            .scale("c", 1e-9)
            .build();
    OdeFile.write(model, folder.resolve("m.ode"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(model);
    }
    Model sent =
        (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    for (Model back : List.of(OdeFile.read(folder.resolve("m.ode")), sent)) {
      assertEquals(model.states(), back.states());
      assertEquals(-2, back.start());
      assertArrayEquals(new double[] {1e-9, Double.NaN}, Internals.of(back).scales());
      assertEquals(Internals.of(model).jumps(), Internals.of(back).jumps());
      assertArrayEquals(new double[] {2, 9}, times(Internals.of(back.with("tau", 8)), 0));
    }
    assertTrue(model.latex().contains("c \\leftarrow c + 5"), model.latex());
    assertTrue(model.toString().contains("when c - 1 falls through 0: next = next + 1"));
  }

  @Test
  void whatNeedsAFieldRefusesJumpsByName() {
    Model dosed = DRUG.jumpEvery("tau", "c = c + 5").build();
    assertRefused("the jump of c every tau", () -> Averaging.of(dosed).order(1).build());
    assertRefused("the jump of c every tau", () -> Averaging.of(dosed).order(2).formulas());
    assertRefused("the jump of c every tau", () -> VectorField.of(dosed));
  }

  @Test
  void mistakesAreNamed() {
    assertRefused("not one comparison", () -> DRUG.jumpWhen("c - 1", "c = 0"));
    assertRefused("cannot read 'c += 1'", () -> DRUG.jumpEvery("1", "c += 1"));
    assertRefused("two new values", () -> DRUG.jumpEvery("1", "c = 1; c = 2"));
    assertRefused("Did you mean 'c'", DRUG.jumpEvery("1", "C = 1")::build);
    assertRefused("Unknown name 'd' in the jump of c", DRUG.jumpEvery("1", "c = d")::build);
    assertRefused("depend on c", DRUG.jumpEvery("c", "c = 1")::build);
    assertRefused("positive size", DRUG.scale("c", 0)::build);
    assertRefused("start time", DRUG.start(Double.NaN)::build);
  }
}
