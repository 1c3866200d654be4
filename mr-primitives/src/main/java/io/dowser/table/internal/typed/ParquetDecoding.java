package io.dowser.table.internal.typed;

import io.dowser.avro.internal.ValueType;
import io.dowser.kernel.internal.Numbers;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * How the values of a Parquet column become cells.
 *
 * @param number what the bits of a number mean, or null for text
 * @param bytes decodes a value that is stored as bytes. If both are null, those are the cell
 * @param calendar moves the bits of a date or an instant into the Gregorian calendar, if its writer
 *     had another
 */
record ParquetDecoding(
    ValueType type,
    @Nullable StoredNumber number,
    @Nullable BiConsumer<byte[], CellBatch> bytes,
    @Nullable LongUnaryOperator calendar) {
  ParquetDecoding(
      ValueType type,
      @Nullable StoredNumber number,
      @Nullable BiConsumer<byte[], CellBatch> bytes) {
    this(type, number, bytes, null);
  }

  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long SECONDS_PER_DAY = 86_400;

  static ParquetDecoding of(PrimitiveType type, Calendars calendars) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof LogicalTypeAnnotation.UnknownLogicalTypeAnnotation) {
      return new ParquetDecoding(ValueType.NULL, null, null);
    }
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> ofBits(ValueType.TEXT, StoredNumber.BOOLEAN);
      case FLOAT -> ofBits(ValueType.FLOAT, StoredNumber.FLOAT);
      case DOUBLE -> ofBits(ValueType.DOUBLE, StoredNumber.DOUBLE);
      case INT32 ->
          isUnsigned(meaning)
              ? ofBits(ValueType.NUMBER, StoredNumber.UNSIGNED_INT)
              : integer(meaning, calendars);
      case INT64 ->
          isUnsigned(meaning)
              ? ofBits(ValueType.NUMBER, StoredNumber.UNSIGNED_LONG)
              : integer(meaning, calendars);
      case INT96 ->
          new ParquetDecoding(
              ValueType.DATE,
              StoredNumber.NANOS,
              (value, target) -> julianTime(value, calendars, target));
      case BINARY ->
          meaning == null ? new ParquetDecoding(ValueType.BYTES, null, null) : binary(meaning);
      case FIXED_LEN_BYTE_ARRAY -> binary(meaning);
    };
  }

  private static ParquetDecoding ofBits(ValueType type, StoredNumber number) {
    return new ParquetDecoding(type, number, null);
  }

  private static ParquetDecoding integer(LogicalTypeAnnotation meaning, Calendars calendars) {
    if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return new ParquetDecoding(
          ValueType.DATE, StoredNumber.DAYS, null, calendars.hybridDates() ? calendars::day : null);
    }
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation timestamp) {
      return time(
          timestamp.getUnit(), timestamp.isAdjustedToUTC() ? calendars : Calendars.GREGORIAN);
    }
    if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
      return time(time.getUnit(), Calendars.GREGORIAN);
    }
    int scale =
        meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
            ? decimal.getScale()
            : 0;
    return ofBits(ValueType.NUMBER, StoredNumber.decimal(scale));
  }

  private static ParquetDecoding time(LogicalTypeAnnotation.TimeUnit unit, Calendars calendars) {
    StoredNumber ticks =
        switch (unit) {
          case MILLIS -> StoredNumber.MILLIS;
          case MICROS -> StoredNumber.MICROS;
          case NANOS -> StoredNumber.NANOS;
        };
    return new ParquetDecoding(
        ValueType.DATE,
        ticks,
        null,
        calendars.hybridTimestamps()
            ? bits -> calendars.instant(bits, Numbers.powerOfTen(ticks.scale()))
            : null);
  }

  private static ParquetDecoding binary(LogicalTypeAnnotation meaning) {
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return new ParquetDecoding(
          ValueType.NUMBER,
          StoredNumber.decimal(decimal.getScale()),
          (value, target) -> target.addUnscaled(new BigInteger(value)));
    }
    if (meaning instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
      return new ParquetDecoding(
          ValueType.NUMBER,
          StoredNumber.FLOAT,
          (value, target) ->
              target.addBits(Float.floatToRawIntBits(halfFloat(littleEndian(value).getShort()))));
    }
    boolean isText =
        meaning instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
            || meaning instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation
            || meaning instanceof LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
    return isText
        ? new ParquetDecoding(ValueType.TEXT, null, null)
        : new ParquetDecoding(
            ValueType.BINARY, null, (value, target) -> target.add(CellText.binary(value)));
  }

  private static ByteBuffer littleEndian(byte[] value) {
    return ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static boolean isUnsigned(LogicalTypeAnnotation meaning) {
    return meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer
        && !integer.isSigned();
  }

  /** Hive's and Impala's timestamp: the nanoseconds of the day, and then its Julian number. */
  private static void julianTime(byte[] bytes, Calendars calendars, CellBatch target) {
    ByteBuffer value = littleEndian(bytes);
    long nanos = value.getLong();
    long second =
        (value.getInt() - JULIAN_DAY_OF_1970) * SECONDS_PER_DAY
            + Math.floorDiv(nanos, CellText.NANOS);
    target.addInstant(calendars.int96Second(second), Math.floorMod(nanos, CellText.NANOS));
  }

  /** IEEE 754 in 16 bits: a sign, 5 bits of exponent and 10 of fraction. */
  private static float halfFloat(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    float special = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    int significand = exponent == 0 ? 2 * fraction : 1024 + fraction;
    float size = exponent == 31 ? special : Math.scalb((float) significand, exponent - 25);
    return bits < 0 ? -size : size;
  }
}
