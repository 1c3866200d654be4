package io.dowser.table.internal.json;

import io.dowser.avro.internal.JsonField;

/** The kinds of value that a field may have. Null is none of them. */
public enum JsonKind {
  NUMBER(1),
  BOOLEAN(2),
  STRING(4),
  OBJECT(8),
  LIST(16);

  private final int bit;

  JsonKind(int bit) {
    this.bit = bit;
  }

  int bit() {
    return bit;
  }

  public boolean isIn(JsonField field) {
    return (field.getKinds() & bit()) != 0;
  }
}
