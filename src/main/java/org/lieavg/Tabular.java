package org.lieavg;

import java.util.List;
import tech.tablesaw.api.Table;

/** A result that has a table. A notebook shows that table, under any warnings. */
public interface Tabular {
  /** A new table of this result, which the caller may change. */
  Table table();

  /** What the reader must know before trusting the table; empty if all is well. */
  default List<String> warnings() {
    return List.of();
  }
}
