package org.lieavg.fit;

import static java.lang.Math.exp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.averaging.Direct;
import org.lieavg.chart.Chart;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class FitTest {
  private static final Model LINE = model("par a=0\nx'=a");
  private static final Model DECAY = model("par k=1\nx'=-k*x\ninit x=1");

  private static Model model(String text) {
    return OdeFile.parse(text + "\ndone");
  }

  private static Table csv(String text) {
    return Table.read().csv(text.replace(';', '\n'), "data");
  }

  /** Of x, at t = 0.1, 0.2, ... 2. */
  private static Table sampled(DoubleUnaryOperator x) {
    double[] times = IntStream.rangeClosed(1, 20).mapToDouble(k -> k / 10.0).toArray();
    return Table.create(
        DoubleColumn.create("t", times), DoubleColumn.create("x", Arrays.stream(times).map(x)));
  }

  private static Table noisy(DoubleUnaryOperator x) {
    Random random = new Random(2006);
    return sampled(t -> x.applyAsDouble(t) * (1 + 0.02 * random.nextGaussian()));
  }

  private static SimpleRegression regression(Table data, DoubleUnaryOperator scale) {
    SimpleRegression line = new SimpleRegression();
    data.forEach(row -> line.addData(row.getDouble("t"), scale.applyAsDouble(row.getDouble("x"))));
    return line;
  }

  private static void assertWarns(String text, Fit fit) {
    assertEquals(1, fit.warnings().size(), fit::toString);
    assertTrue(fit.warnings().get(0).contains(text), fit::toString);
  }

  @ParameterizedTest
  @CsvSource({"sirs,false", "sirs,true", "oral,false", "oral,true"})
  void agreesWithSciPy(String name, boolean logarithmic) throws IOException {
    JsonObject reference = Reference.values("fit", name);
    String[] names = reference.getAsJsonObject("start").keySet().toArray(String[]::new);
    Model model = Reference.model(name);
    for (String p : names) {
      model = model.with(p, reference.getAsJsonObject("start").get(p).getAsDouble());
    }
    Fit.Builder builder = Fit.of(model).data(Reference.data(name)).parameters(names);
    Fit fit = (logarithmic ? builder.logarithmic(names) : builder).solve();
    assertEquals(List.of(), fit.warnings());
    assertEquals(reference.get("degrees_of_freedom").getAsInt(), fit.degreesOfFreedom());
    assertEquals(reference.get("sum_of_squares").getAsDouble(), fit.sumOfSquares(), 1e-7);
    for (int j = 0; j < names.length; j++) {
      double value = reference.getAsJsonObject("optimum").get(names[j]).getAsDouble();
      double error = reference.getAsJsonObject("standard_error").get(names[j]).getAsDouble();
      // An error of 1e-10 in the sum of squares hides about its root in the optimum.
      assertEquals(value, fit.value(names[j]), 1e-4 * error);
      assertEquals(error, fit.standardError(names[j]), 1e-6 * error);
      assertEquals(fit.value(names[j]), fit.model().parameters().get(names[j]));
      assertEquals(
          reference.getAsJsonArray("correlation").get(0).getAsJsonArray().get(j).getAsDouble(),
          fit.correlations().doubleColumn(names[j]).getDouble(0),
          1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-15, 1, 1e15})
  void aLineIsItsRegressionInAnyUnits(double unit) {
    Table data = noisy(t -> unit * (3 + 2 * t));
    SimpleRegression line = regression(data, x -> x);
    Fit fit = Fit.of(LINE).data(data).parameters("a", "x(0)").solve();
    assertEquals(List.of(), fit.warnings());
    assertEquals(line.getSlope(), fit.value("a"), 1e-8 * unit);
    assertEquals(line.getIntercept(), fit.model().initial()[0], 1e-8 * unit);
    assertEquals(line.getSlopeStdErr(), fit.standardError("a"), 1e-8 * unit);
    assertEquals(LINE.parameters().keySet(), fit.model().parameters().keySet());
    Table drawn = Chart.of(fit).table();
    Table band = drawn.where(drawn.stringColumn("series").isEqualTo("95% band"));
    double width = new TDistribution(18).inverseCumulativeProbability(0.975);
    assertEquals(
        line.getIntercept() - width * line.getInterceptStdErr(),
        band.doubleColumn("y").getDouble(0),
        1e-7 * unit);
  }

  @Test
  void logarithmicReadingsGiveTheRegressionOfTheLogarithms() {
    Table data = noisy(t -> 5 * exp(-9 * t));
    SimpleRegression line = regression(data, Math::log);
    Fit fit = Fit.of(DECAY).data(data).parameters("k", "x(0)").logarithmic("x", "x(0)").solve();
    assertEquals(-line.getSlope(), fit.value("k"), 1e-5);
    assertEquals(line.getSlopeStdErr(), fit.standardError("k"), 1e-6);
    assertEquals(0, fit.residuals().doubleColumn("residual").sum(), 1e-6);
  }

  @Test
  void aWeightCountsAsRepeatedRowsAndGapsAsNone() {
    Model two = model("par k=1\nx'=-k*x\naux y=2*x\ninit x=1");
    Fit.Builder builder = Fit.of(two).parameters("k");
    Fit weighted =
        builder
            .data(csv("t,x,y,w,site;2,0.3,,1,a;1,0.5,NA,2,a;3,,0.2,,b;4,99,,0,b;,,,,"))
            .weight("x", "w")
            .weight("y", 3)
            .solve();
    Fit repeated = builder.data(csv("t,x,y;1,.5,;1,.5,;2,.3,;3,,.2;3,,.2;3,,.2")).solve();
    assertEquals(List.of(), weighted.warnings());
    assertEquals(repeated.value("k"), weighted.value("k"), 1e-7);
    assertEquals(repeated.sumOfSquares(), weighted.sumOfSquares(), 1e-10);
    assertEquals(3, weighted.residuals().rowCount());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBoundGivesTheFitWithThatParameterFixed(boolean logarithmic) {
    Table data = noisy(t -> 5 * exp(-2 * t));
    Fit.Builder builder = Fit.of(DECAY).data(data).parameters("k", "x(0)").bounds("k", 0, 1.3);
    Fit fit = (logarithmic ? builder.logarithmic("k") : builder).solve();
    Fit fixed = Fit.of(DECAY.with("k", 1.3)).data(data).parameters("x(0)").solve();
    assertWarns("bound of k", fit);
    assertEquals(1.3, fit.value("k"));
    assertEquals(Double.NaN, fit.standardError("k"));
    assertEquals(fixed.value("x(0)"), fit.value("x(0)"), 1e-6);
    assertEquals(fixed.standardError("x(0)"), fit.standardError("x(0)"), 1e-6);
  }

  @Test
  void aLogarithmicScaleHasABoundAtZero() {
    Fit fit = Fit.of(DECAY).data(noisy(t -> 1 + t)).parameters("k").logarithmic("k").solve();
    assertWarns("bound of k", fit);
    assertTrue(fit.value("k") > 0 && fit.value("k") < 1e-7, fit::toString);
  }

  @Test
  void aFitLeavesTheBoundOnWhichItStarts() {
    Fit.Builder builder = Fit.of(DECAY).data(noisy(t -> 5 * exp(-2 * t))).parameters("k", "x(0)");
    assertEquals(builder.solve().value("k"), builder.bounds("k", 1, 9).solve().value("k"), 1e-6);
  }

  @Test
  void aProductOfTwoParametersIsSaidToBeOne() {
    Table data = noisy(t -> 5 * exp(-2 * t));
    Model product = model("par a=1,b=3\nx'=-a*b*x\ninit x=1");
    Fit fit = Fit.of(product).data(data).parameters("a", "b", "x(0)").solve();
    Fit plain = Fit.of(DECAY).data(data).parameters("k", "x(0)").solve();
    assertWarns("cannot tell a, b apart", fit);
    assertEquals(plain.value("k"), fit.value("a") * fit.value("b"), 1e-6);
    assertEquals(Double.POSITIVE_INFINITY, fit.standardError("a"));
    assertEquals(plain.standardError("x(0)"), fit.standardError("x(0)"), 1e-6);
  }

  @Test
  void parametersOfNearlyOneEffectAreSaidToBeSo() {
    Model alike = model("par a=1,b=1\nx'=a+b*(1+0.001*t)");
    assertWarns("hardly tell a, b", Fit.of(alike).data(noisy(t -> t)).parameters("a", "b").solve());
  }

  @Test
  void aParameterWithoutEffectStays() {
    Model idle = model("par k=1,q=2\nx'=-k*x\ny'=q\ninit x=1");
    Fit fit = Fit.of(idle).data(noisy(t -> exp(-2 * t))).parameters("k", "q").solve();
    assertWarns("do not depend on q", fit);
    assertEquals(2, fit.value("q"));
  }

  /** The solution 1/(1 − k·t) blows up within the data for any k from 0.5. */
  @Test
  void aTrialThatBlowsUpDoesNotEndTheFit() {
    Model model = model("par k=0.01\nx'=k*x^2\ninit x=1");
    Table data = sampled(t -> 1 / (1 - 0.49 * t));
    Fit.Builder builder = Fit.of(model).data(data).parameters("k");
    Fit fit = builder.solve();
    assertEquals(List.of(), fit.warnings());
    assertEquals(0.49, fit.value("k"), 1e-9);
    Fit cut = builder.trials(2).solve();
    assertFalse(cut.converged());
    assertWarns("limit of 2 trials", cut);
    assertWarns("blows up", cut);
    Fit.Builder hopeless = Fit.of(model.with("k", 1)).data(data).parameters("k");
    String message = assertThrows(ComputationException.class, hopeless::solve).getMessage();
    assertTrue(message.contains("cannot start from k = 1"), message);
  }

  @Test
  void anOptimumOutsideTheDomainIsNotConvergence() {
    Model root = model("par k=1\nx'=sqrt(k)");
    Fit fit = Fit.of(root).data(noisy(t -> -t)).parameters("k").solve();
    assertFalse(fit.converged(), fit::toString);
  }

  @ParameterizedTest
  @CsvSource({"sirs,logi,b0,amp", "fishery,n,h,open", "oral,c,vol,ka"})
  void aRegimeGivesBackWhatMadeIt(String name, String quantity, String p, String q) {
    Model truth = Reference.model(name);
    double[] times = new Random(7).doubles(15, 200, 203).map(t -> t * truth.period()).toArray();
    Arrays.sort(times);
    Table data = Direct.of(truth).at(times).solve().table().selectColumns("t", quantity);
    double first = truth.parameters().get(p);
    double second = truth.parameters().get(q);
    Model guess = truth.with(p, 1.1 * first).with(q, 0.8 * second);
    Fit fit = Fit.of(guess).data(data).parameters(p, q).periodic().solve();
    assertEquals(List.of(), fit.warnings());
    assertEquals(first, fit.value(p), 1e-6 * first);
    assertEquals(second, fit.value(q), 1e-6 * second);
    assertEquals(List.of(), Chart.of(fit).warnings());
  }

  @Test
  void aStateCalledTIsReadFromOurOwnTables() {
    Model heat =
        Model.named("heat").parameter("k", 2).equation("T", "-k*T").initial("T", 1).build();
    Table data = Direct.of(heat).at(1, 2, 3).solve().table();
    assertEquals(2, Fit.of(heat.with("k", 1)).data(data).parameters("k").solve().value("k"), 1e-7);
  }

  @Test
  void aMisspeltColumnIsNamed() {
    assertWarns("'xx'", Fit.of(DECAY).data(csv("t,x,xx;1,.5,1;2,.2,1")).parameters("k").solve());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "day,x;1,0.5|no column 't'",
        "t,c;1,0.5|None of the columns",
        "t,x;1,0.5;2,<0.1|row 2 of the data, x is '<0.1'",
        "t,x;1,0.5;,0.1|row 2 of the data, x has no finite time",
        "t,x;2020-01-01,0.5|in the model's units",
        "t,x;-1,0.5|before the model's start",
        "t,x;1,;2,|0 readings"
      })
  void badDataAreExplained(String text, String advice) {
    Fit.Builder builder = Fit.of(DECAY).data(csv(text)).parameters("k");
    String message = assertThrows(InputException.class, builder::solve).getMessage();
    assertTrue(message.contains(advice), message);
  }
}
