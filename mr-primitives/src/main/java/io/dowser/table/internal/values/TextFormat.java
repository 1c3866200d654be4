package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/** Text. Its key is its UTF-8, whose byte order is the order of code points. */
final class TextFormat implements CellFormat {
  @Override
  public String name() {
    return "text";
  }

  @Override
  public ColumnType type() {
    return ColumnType.TEXT;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    key.set(text, from, to);
    return true;
  }
}
