package org.lieavg.internal.solving.flow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.StandardForm;
import org.lieavg.internal.model.analysis.FormulaAnalysis;
import org.lieavg.internal.model.analysis.NarrowTerms;
import org.lieavg.internal.model.analysis.Signs;
import org.lieavg.internal.model.analysis.Thresholds;
import org.lieavg.internal.numerics.integrate.FeedbackGraph;
import org.lieavg.internal.numerics.integrate.Jacobian;
import org.lieavg.internal.numerics.integrate.Ode;
import org.lieavg.internal.numerics.integrate.StateSizes;
import org.lieavg.internal.numerics.integrate.StepSink;
import org.lieavg.internal.numerics.integrate.Stepper;
import org.lieavg.internal.numerics.integrate.SwitchDistance;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.Stops;

/** The forced system as it was written, with its exact Jacobian and its flow. For one thread. */
public final class ForcedFlow implements Ode {
  /** The end of a run, and its derivative by the start, by rows. */
  public record Monodromy(double[] end, double[][] matrix) {}

  /** The solution must be known to this share of the width of a pole, or that is a jump to it. */
  private static final double POLE_RESOLUTION = 0.005;

  private final Definition model;
  final CompiledSystem dynamics;
  public final FormulaAnalysis analysis;
  final double[] values;
  private final Supplier<VectorFunction> rates;
  private final Supplier<Jacobian> jacobian;
  private final Supplier<VectorFunction> rounding;
  private final Supplier<List<VectorFunction>> resets;
  private final Supplier<List<Expr>> fastParts;
  private final FormulaAnalysis.ForValues implied;
  private final BitSet negative = new BitSet();
  private @Nullable Signs lastSigns;

  private ForcedFlow(Definition model, Object key, List<String> states, List<Expr> formulas) {
    this.model = model;
    this.values = model.values();
    List<String> names = List.copyOf(model.parameters().keySet());
    this.dynamics =
        model.shared(
            key,
            CompiledSystem.class,
            () -> new CompiledSystem(new FormulaAnalysis(states, formulas, model.jumps()), names));
    this.analysis = dynamics.analysis;
    this.rates = Suppliers.memoize(() -> dynamics.field.values.get().bind(values));
    this.jacobian = Suppliers.memoize(() -> dynamics.field.jacobian(values));
    this.rounding = Suppliers.memoize(() -> dynamics.rounding.get().bind(rates.get(), values));
    this.resets =
        Suppliers.memoize(
            () ->
                dynamics.hybrid(List.of()).resets.stream()
                    .map(reset -> reset.values.get().bind(values))
                    .toList());
    this.implied = analysis.at(model.parameters());
    this.fastParts = Suppliers.memoize(() -> dynamics.fastParts(model.parameters()));
  }

  /** In the user's variables. */
  public static ForcedFlow of(Definition model) {
    return new ForcedFlow(model, CompiledSystem.class, model.states(), model.equations().rates());
  }

  /** In the variables that are averaged, in which it is strictly periodic. */
  public static ForcedFlow standard(Definition model) {
    StandardForm form = model.form();
    return model.change() == null && !form.clock()
        ? of(model)
        : new ForcedFlow(model, form.rates(), form.states(), form.rates());
  }

  @Override
  public int dimension() {
    return analysis.states.size();
  }

  @Override
  public void rates(double t, double[] x, double[] out) {
    rates.get().apply(t, x, out);
  }

  /** The rates at one time, whatever time the function is given. */
  VectorFunction ratesAt(double t) {
    double[] inputs = Arrays.copyOf(values, values.length + 1);
    inputs[values.length] = t;
    return dynamics.ratesAtTime.get().bind(inputs);
  }

  @Override
  public Jacobian jacobian() {
    return jacobian.get();
  }

  @Override
  public void rounding(double t, double[] x, double[] out) {
    rounding.get().apply(t, x, out);
  }

  @Override
  public double loosestTolerance() {
    return POLE_RESOLUTION
        * Arrays.stream(implied.poleWidths.get()).min().orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public @Nullable SwitchDistance clearance() {
    List<NarrowTerms.Distance> distances = dynamics.distances.get();
    return distances.isEmpty()
        ? null
        : new TransitionDistances(distances, dynamics.distanceProgram.get().bind(values));
  }

  /** The state after the doses with which a run from x at t begins. */
  public double[] dosedAt(double t, double[] x) {
    double[] after = x.clone();
    dose(t, after);
    return after;
  }

  /** Applies those doses to x, and returns them. */
  List<FlowStep.Reset> dose(double t, double[] x) {
    GuardFunctions guards = dynamics.guards;
    return new JumpApplier(
            this, new GuardScan(guards, guards.bind(values), new SmoothInterval(), x.length))
        .start(t, x);
  }

  /** Applies a jump to x. */
  void jump(int j, double t, double[] x) {
    int[] targets = dynamics.targets.get(j);
    double[] assigned = new double[targets.length];
    resets.get().get(j).apply(t, x, assigned);
    for (int k = 0; k < targets.length; k++) {
      x[targets[k]] = assigned[k];
    }
  }

  Map<String, Double> parameters() {
    return model.parameters();
  }

  public DomainCheck domain() {
    return new DomainCheck(analysis.states, analysis.rates, model.parameters());
  }

  /** Whether a state can meet a kink, pulse or pole, for which each step has to be watched. */
  public boolean needsWatching() {
    return !analysis.smooth
        || dynamics.guards.size() > 0
        || Double.isFinite(loosestTolerance())
        || !analysis.jumps.isEmpty();
  }

  /** The sums and products in one evaluation of the rates. */
  public long operations() {
    return dynamics.field.values.get().operations();
  }

  /** For each state, whether the equations keep it from turning negative after this start. */
  public boolean[] isNonNegative(double[] start) {
    boolean[] all = implied.signs(new BitSet()).nonNegative;
    negative.clear();
    for (int i = 0; i < all.length; i++) {
      negative.set(i, all[i] && start[i] < 0);
    }
    lastSigns = implied.signs(negative);
    return lastSigns.nonNegative;
  }

  /**
   * The share of its peak against which each state's error at x counts. It is below 1 for one that
   * grows back from a trough, as the infected do between epidemics.
   */
  public double[] depths(double[] x, double[] peaks) {
    boolean[] kept = isNonNegative(x);
    double[] low = new double[x.length];
    // A state that changes sign may be near 0 just by its phase.
    Arrays.setAll(low, i -> kept[i] ? x[i] : peaks[i]);
    return sizes().depths(low, peaks);
  }

  FeedbackGraph feedback() {
    return (lastSigns != null ? lastSigns : implied.signs(new BitSet())).feedback.get();
  }

  /**
   * New sizes for a run, which know the scales that the model names, its feedback and its widths.
   */
  @Override
  public StateSizes sizes() {
    boolean own = model.change() == null || analysis.rates == model.equations().rates();
    return new StateSizes(dimension(), this::feedback)
        .name(own ? model.scales() : new double[0])
        .resolving(implied.widths.get());
  }

  /** The parts of the equations that depend on clocks alone, as formulas in t, given x(t0). */
  public List<Expr> slowParts(double t0, double[] start) {
    return dynamics.slowParts(model.parameters(), t0, start);
  }

  /** The thresholds that a state or slow time can carry a whole period across. */
  public Thresholds thresholds(double period) {
    List<Expr> drifting = Thresholds.drifting(analysis, period, model.parameters());
    return model.shared(
        List.of(dynamics, drifting),
        Thresholds.class,
        () -> new Thresholds(analysis, drifting, dynamics.parameters));
  }

  /** The kinks and jumps in t itself. */
  public Stops stops() {
    return dynamics.stops(fastParts.get(), true);
  }

  /** The kinks, jumps and narrow pulses that the clocks will bring, given x(t0). */
  public Stops slowStops(double t0, double[] start) {
    return dynamics.stops(slowParts(t0, start), false);
  }

  /** A stepper for this system, which will be started anywhere. */
  public Stepper stepper(Function<Ode, Stepper> method) {
    return stepper(sizes(), method);
  }

  Stepper stepper(StateSizes sizes, Function<Ode, Stepper> method) {
    return stepper(stops(), sizes, method);
  }

  /** A stepper for the run from x(t0), which also knows the events that its clocks will bring. */
  public Stepper stepper(double t0, double[] start, Function<Ode, Stepper> method) {
    List<Expr> parts = new ArrayList<>(fastParts.get());
    parts.addAll(slowParts(t0, start));
    return stepper(dynamics.stops(parts, true), sizes(), method);
  }

  private Stepper stepper(Stops stops, StateSizes sizes, Function<Ode, Stepper> method) {
    ModeField branches =
        analysis.switches.isEmpty()
            ? null
            : new ModeField(dynamics.hybrid(List.of()), dimension(), values);
    PiecewiseOde ode = new PiecewiseOde(this, sizes, branches);
    Stepper inner =
        Double.isFinite(loosestTolerance())
            ? ode.confine(
                method.apply(ode), dynamics.divisors.get().bind(values), implied.poleWidths.get())
            : method.apply(ode);
    return new EventStepper(inner, ode, stops, dynamics.guards, values, this::isNonNegative, this);
  }

  /** A stepper for an averaged form of this system, from z(t0): only slow events remain. */
  public Stepper slowStepper(
      Ode averaged, double t0, double[] start, Function<Ode, Stepper> method) {
    boolean[] populations = analysis.proportional().clone();
    IntStream.range(0, start.length).forEach(i -> populations[i] &= start[i] > 0);
    PiecewiseOde ode = new PiecewiseOde(averaged, sizes().swinging(this::swings), null);
    return new EventStepper(
        method.apply(ode),
        ode,
        slowStops(t0, start),
        dynamics.slowGuards,
        values,
        z -> populations,
        null);
  }

  /** About how far each state moves within a period: |Y|/ω, at a phase of no symmetry. */
  private double[] swings(double[] z) {
    double[] swings = new double[z.length];
    rates(0.382 * model.period(), z, swings);
    for (int i = 0; i < z.length; i++) {
      swings[i] = Math.abs(swings[i]) * model.period() / (2 * Math.PI);
    }
    return swings;
  }

  /** The state at t1. To ask more than once, keep a {@link PeriodMap}. */
  public double[] map(double t0, double[] x, double t1, double tolerance) {
    double[] end = x.clone();
    new PeriodMap(this, tolerance).advance(t0, end, t1, StepSink.NONE);
    return end;
  }

  public Monodromy monodromy(double t0, double[] x, double t1, double tolerance) {
    PeriodMap map = new PeriodMap(this, tolerance);
    // A first solution shows the states' sizes.
    map.advance(t0, x.clone(), t1, StepSink.NONE);
    double[] end = x.clone();
    TangentFlow tangent = new TangentFlow(this, List.of(), x.length, tolerance);
    map.differentiate(t0, end, t1, tangent.fromIdentity(), tangent);
    tangent.end(v -> 0);
    return new Monodromy(end, tangent.matrix());
  }
}
