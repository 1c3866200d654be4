package io.dowser.table.internal.typed;

import io.dowser.avro.ColumnType;
import io.dowser.kernel.internal.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * What the bits mean in which a file stores a number, a date or a boolean.
 *
 * @param scale the digits after the point, of a decimal or of a time in seconds
 */
public record StoredNumber(Kind kind, int scale) {
  /** ORC spells a decimal with no zeros at its end, and the other formats with all its digits. */
  public enum Kind {
    DECIMAL,
    ORC_DECIMAL,
    UNSIGNED_INT,
    UNSIGNED_LONG,
    FLOAT,
    DOUBLE,
    DAYS,
    TICKS,
    BOOLEAN
  }

  static final StoredNumber UNSIGNED_INT = new StoredNumber(Kind.UNSIGNED_INT, 0);
  static final StoredNumber UNSIGNED_LONG = new StoredNumber(Kind.UNSIGNED_LONG, 0);
  static final StoredNumber FLOAT = new StoredNumber(Kind.FLOAT, 0);
  static final StoredNumber DOUBLE = new StoredNumber(Kind.DOUBLE, 0);
  static final StoredNumber DAYS = new StoredNumber(Kind.DAYS, 0);
  static final StoredNumber MILLIS = new StoredNumber(Kind.TICKS, 3);
  static final StoredNumber MICROS = new StoredNumber(Kind.TICKS, 6);
  static final StoredNumber NANOS = new StoredNumber(Kind.TICKS, 9);
  static final StoredNumber BOOLEAN = new StoredNumber(Kind.BOOLEAN, 0);

  private static final byte[] TRUE = CellText.of(true);
  private static final byte[] FALSE = CellText.of(false);

  static StoredNumber decimal(int scale) {
    return new StoredNumber(Kind.DECIMAL, scale);
  }

  public ColumnType type() {
    return switch (kind) {
      case DAYS, TICKS -> ColumnType.DATE;
      case BOOLEAN -> ColumnType.TEXT;
      default -> ColumnType.NUMBER;
    };
  }

  /** Spells a value, for a column that is read as another type than it has. */
  void spell(long bits, CellWriter out) {
    switch (kind) {
      case DECIMAL -> out.decimal(bits, scale);
      case ORC_DECIMAL -> spell(BigDecimal.valueOf(bits, scale), out);
      case UNSIGNED_INT -> out.integer(Integer.toUnsignedLong((int) bits));
      case UNSIGNED_LONG -> out.text(CellText.of(Long.toUnsignedString(bits)));
      case FLOAT -> out.text(CellText.of(Float.intBitsToFloat((int) bits)));
      case DOUBLE -> out.real(Double.longBitsToDouble(bits));
      case DAYS -> out.date(bits);
      case TICKS -> out.time(bits, Numbers.powerOfTen(scale));
      case BOOLEAN -> out.text(bits == 0 ? FALSE : TRUE);
    }
  }

  /** Does the same for a decimal or a time that may fit no long. */
  void spell(BigDecimal value, CellWriter out) {
    if (kind == Kind.TICKS) {
      BigDecimal second = value.setScale(0, RoundingMode.FLOOR);
      out.instant(
          second.longValue(), value.subtract(second).movePointRight(NANOS.scale).intValue());
    } else {
      out.text(
          CellText.of(kind == Kind.DECIMAL ? value : value.stripTrailingZeros().toPlainString()));
    }
  }
}
