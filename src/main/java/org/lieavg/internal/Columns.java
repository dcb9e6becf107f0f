package org.lieavg.internal;

import java.util.Map;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Makes tables whose column names come from the user. */
public final class Columns {
  private Columns() {}

  public static Table table(String title, Map<String, double[]> columns) {
    Table table = Table.create(title);
    columns.forEach(
        (name, values) -> table.addColumns(DoubleColumn.create(free(table, name), values)));
    return table;
  }

  /** Tablesaw ignores case in names, so a state T beside the time t becomes T_. */
  public static String free(Table table, String name) {
    return Names.free(name, table::containsColumn);
  }
}
