package io.dowser.table.internal.json;

import io.dowser.avro.internal.JsonField;

/** The kinds of value that a field may have. Null is none of them. */
public enum JsonKind {
  NUMBER,
  BOOLEAN,
  STRING,
  OBJECT,
  LIST;

  int bit() {
    return 1 << ordinal();
  }

  public boolean isIn(JsonField field) {
    return (field.getKinds() & bit()) != 0;
  }
}
