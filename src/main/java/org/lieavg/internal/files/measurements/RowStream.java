package org.lieavg.internal.files.measurements;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream of rows, which can be read once. */
interface RowStream {
  /** Layouts are told from so many rows at the top. The rest are read as they come. */
  int HEAD = 2048;

  /** Null at the end, and from then on. */
  @Nullable DataRow next();

  static RowStream of(Iterator<DataRow> rows) {
    return () -> rows.hasNext() ? rows.next() : null;
  }

  /** These rows, after some that were taken from them. */
  default RowStream after(List<DataRow> taken) {
    Iterator<DataRow> first = taken.iterator();
    return () -> first.hasNext() ? first.next() : next();
  }
}
