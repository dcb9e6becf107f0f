package org.lieavg.orbit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import org.lieavg.internal.Facade;
import org.lieavg.internal.solving.orbit.TwoParameterCurve;
import org.lieavg.internal.symbolic.expression.Printer;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Where a bifurcation lies in the plane of two parameters. Immutable. */
public final class BifurcationCurve extends Facade<TwoParameterCurve> implements Tabular {
  private final TwoParameterCurve curve;

  BifurcationCurve(TwoParameterCurve curve) {
    super(curve);
    this.curve = curve;
  }

  /**
   * One row for each point, in order along the curve: both parameters, "x(0)" for each state x, and
   * "bifurcation", which is "cusp" where two folds meet.
   */
  @Override
  public Table table() {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put(curve.first(), column(TwoParameterCurve.Point::first));
    columns.put(curve.second(), column(TwoParameterCurve.Point::second));
    List<String> states = curve.model().states();
    IntStream.range(0, states.size())
        .forEach(i -> columns.put(states.get(i) + "(0)", column(point -> point.start()[i])));
    Table table = Columns.table(title(), columns);
    return table.addColumns(
        StringColumn.create(
            Columns.free(table, "bifurcation"),
            curve.points().stream().map(point -> point.cusp() ? "cusp" : curve.name())));
  }

  private double[] column(ToDoubleFunction<TwoParameterCurve.Point> value) {
    return curve.points().stream().mapToDouble(value).toArray();
  }

  /** Why the curve ends inside the range, if it does. */
  @Override
  public List<String> warnings() {
    return List.copyOf(curve.warnings());
  }

  private String title() {
    return "%s: %s in %s and %s"
        .formatted(curve.model().name(), curve.name(), curve.first(), curve.second());
  }

  @Override
  public String toString() {
    return title()
        + "\n  "
        + curve.points().size()
        + " points"
        + curve.points().stream()
            .filter(TwoParameterCurve.Point::cusp)
            .map(
                point ->
                    ", cusp at "
                        + Printer.point(
                            List.of(curve.first(), curve.second()),
                            new double[] {point.first(), point.second()}))
            .collect(Collectors.joining());
  }
}
