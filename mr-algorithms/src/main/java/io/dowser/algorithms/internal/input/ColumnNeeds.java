package io.dowser.algorithms.internal.input;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnFacts;
import io.dowser.table.internal.values.CellFormats;
import java.util.Set;

/**
 * What some rules must know of a table's columns.
 *
 * @param named the columns that they name
 * @param compared those of which they must know, if they are text, whether they look like numbers
 *     or dates
 * @param againstNumbers those that they order against a number, or compute with
 * @param againstColumns those that they order against another column
 */
public record ColumnNeeds(
    Set<String> named,
    Set<String> compared,
    Set<String> againstNumbers,
    Set<String> againstColumns) {
  /** Tells whether a rule may read a column's text as numbers. */
  boolean mayReadAsNumbers(ColumnFacts column) {
    String name = column.getRequest().getName();
    return CellFormats.named(column.getFormat()).type() == ColumnType.TEXT
        && (againstNumbers.contains(name)
            || (againstColumns.contains(name) && column.getNote().getLooksLikeValues()));
  }
}
