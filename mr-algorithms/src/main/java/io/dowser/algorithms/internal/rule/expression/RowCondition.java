package io.dowser.algorithms.internal.rule.expression;

import io.dowser.algorithms.Column;
import java.util.List;

/**
 * A condition on one row.
 *
 * @param text as it was written, but on one line and with single spaces
 */
public record RowCondition(String text, Expression root) {
  public List<Column> columns() {
    return root.columns().map(column -> Column.named(column.text())).toList();
  }

  /** Returns a message about a part of the condition, with an excerpt that marks it. */
  public String mark(String message, Expression part) {
    return message + Excerpt.of(text, part.position());
  }
}
