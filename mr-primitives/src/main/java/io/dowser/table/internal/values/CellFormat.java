package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/** One way to read cells. */
public interface CellFormat {
  /** Returns the name by which {@link CellFormats#named} knows the format. */
  String name();

  ColumnType type();

  /**
   * Replaces the buffer's content with the sort key of a cell that is not empty.
   *
   * @return false if the cell does not fit the format
   */
  boolean read(byte[] text, int from, int to, KeyBuffer key);

  /** Returns the mark by which it reads digits, that mark and digits as a decimal, or else 0. */
  default char decimalMark() {
    return 0;
  }

  /** Tells whether it reads 2024-01-31 as that day. */
  default boolean readsIsoDates() {
    return false;
  }

  /** Returns the currency or other unit of its numbers, or nothing. */
  default String unit() {
    return "";
  }

  /** Returns the value that a sort key stands for. */
  default String show(byte[] key) {
    return CellFormats.show(type(), key);
  }
}
