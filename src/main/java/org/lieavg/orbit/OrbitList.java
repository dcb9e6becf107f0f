package org.lieavg.orbit;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.lieavg.Tabular;
import org.lieavg.internal.Columns;
import org.lieavg.internal.symbolic.expression.Printer;
import org.lieavg.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The orbits found in a box, in the order of their fixed points or starts. Immutable, and may be
 * empty.
 */
public final class OrbitList extends AbstractList<Orbit> implements Tabular {
  private final Model model;
  private final List<Orbit> orbits;
  private final List<String> warnings;

  OrbitList(Model model, List<Orbit> orbits, List<String> searchWarnings) {
    this.model = model;
    this.orbits = List.copyOf(orbits);
    List<String> all = new ArrayList<>(searchWarnings);
    for (int k = 0; k < orbits.size(); k++) {
      for (String warning : orbits.get(k).warnings()) {
        all.add("Orbit " + (k + 1) + " of " + orbits.size() + ": " + warning);
      }
    }
    warnings = List.copyOf(all);
  }

  @Override
  public Orbit get(int index) {
    return orbits.get(index);
  }

  @Override
  public int size() {
    return orbits.size();
  }

  /** Those of the search, such as a fixed point that led to no orbit, and those of each orbit. */
  @Override
  public List<String> warnings() {
    return warnings;
  }

  /** One row for each orbit: "stability", its start, "largest |multiplier|" and "residual". */
  @Override
  public Table table() {
    Table table =
        Table.create(
            "Orbits of " + model.name(),
            StringColumn.create("stability", stream().map(o -> o.stability().toString())));
    for (int i = 0; i < model.states().size(); i++) {
      int state = i;
      table.addColumns(
          DoubleColumn.create(
              Columns.free(table, model.states().get(i) + "(0)"),
              stream().mapToDouble(orbit -> orbit.start()[state])));
    }
    return table.addColumns(
        DoubleColumn.create(
            "largest |multiplier|", stream().mapToDouble(o -> o.multipliers().get(0).abs())),
        DoubleColumn.create("residual", stream().mapToDouble(Orbit::residual)));
  }

  @Override
  public String toString() {
    if (isEmpty()) {
      return model.name() + ": no orbit found";
    }
    // A notebook takes the first line as the table's caption.
    String caption =
        "%s: %s orbits of period %s\n"
            .formatted(model.name(), size(), Printer.rounded(model.period(), 10));
    return (size() == 1 ? "" : caption)
        + stream().map(Orbit::toString).collect(Collectors.joining("\n"));
  }
}
