package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;

/** Numbers as ledgers write them: negative in brackets or with a minus behind, and with a unit. */
final class AmountFormat implements CellFormat {
  /** What stands in a format's name in place of a unit, if there is none. */
  static final String NO_UNIT = "-";

  private final NumberFormat digits;
  private final String unit;
  private final byte[] unitBytes;

  AmountFormat(NumberFormat digits, String unit) {
    this.digits = digits;
    this.unit = unit;
    this.unitBytes = unit.getBytes(UTF_8);
  }

  @Override
  public String name() {
    return digits.name() + unit;
  }

  @Override
  public ColumnType type() {
    return ColumnType.NUMBER;
  }

  @Override
  public String unit() {
    return unit.equals(NO_UNIT) ? "" : unit;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    Amount amount = Amount.of(text, from, to);
    if (amount != null && amount.hasUnit(unitBytes)) {
      return amount.read(digits, key);
    }
    // Among percentages, a bare 0.45 may well mean 45%.
    if (unit.equals("%")) {
      return false;
    }
    return (amount != null && !amount.hasUnit())
        ? amount.read(digits, key)
        : digits.read(text, from, to, key);
  }
}
