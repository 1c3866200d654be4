package io.dowser.scan;

import io.dowser.avro.ColumnType;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The cells of one column in a {@link Batch}. Rows count from 0. */
public interface Cells {
  /** Returns how the cells compare. */
  ColumnType type();

  /** Tells whether a row has no value. */
  boolean isNull(int row);

  /**
   * Returns a number exactly, or a date as its seconds since 1970 in UTC.
   *
   * @return null for a null, an infinity and any text
   */
  @Nullable BigDecimal number(int row);

  /** Returns text as it is, a number or a date in its plain spelling, and null for a null. */
  @Nullable String text(int row);
}
