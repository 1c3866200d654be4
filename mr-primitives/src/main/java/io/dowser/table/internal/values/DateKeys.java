package io.dowser.table.internal.values;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/**
 * The sort keys of dates and times: 5 bytes of the seconds since 1970 in UTC, plus 2^39, and then 4
 * bytes of nanoseconds unless they are 0. A date is its midnight. A time with no offset is in UTC.
 */
final class DateKeys {
  static final int SECONDS_PER_DAY = 86_400;

  private static final int SECOND_BYTES = 5;
  static final long BIAS = 1L << 39;

  private DateKeys() {}

  /** Returns false if the time is too far from 1970: more than 17,000 years. */
  static boolean write(long epochSecond, int nanos, KeyBuffer key) {
    key.clear();
    key.add(epochSecond + BIAS, SECOND_BYTES);
    if (nanos != 0) {
      key.add(nanos, Integer.BYTES);
    }
    return Math.abs(epochSecond) < BIAS;
  }

  /** Writes the first date, which is 5 bytes of 0, or the last, which is 9 bytes of 255. */
  static void writeInfinity(boolean negative, KeyBuffer key) {
    key.clear();
    key.add(negative ? 0 : -1L, SECOND_BYTES);
    if (!negative) {
      key.add(-1L, Integer.BYTES);
    }
  }

  static String show(byte[] key) {
    long second = new BigInteger(1, key, 0, SECOND_BYTES).longValue() - BIAS;
    int nanos = key.length > SECOND_BYTES ? ByteBuffer.wrap(key).getInt(SECOND_BYTES) : 0;
    if (nanos < 0 || second == -BIAS) {
      return nanos < 0 ? "infinity" : "-infinity";
    }
    return show(second, nanos);
  }

  /** Returns the seconds since 1970 as a {@link BigDecimal}, or an infinite double. */
  static Object value(byte[] keys, int from, int to) {
    long second = 0;
    for (int at = from; at < from + SECOND_BYTES; at++) {
      second = (second << Byte.SIZE) | (keys[at] & 0xFF);
    }
    int nanos = to - from > SECOND_BYTES ? ByteBuffer.wrap(keys).getInt(from + SECOND_BYTES) : 0;
    if (nanos < 0 || second == 0) {
      return nanos < 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    BigDecimal whole = BigDecimal.valueOf(second - BIAS);
    return nanos == 0 ? whole : whole.add(BigDecimal.valueOf(nanos, KeyValues.NANO_DIGITS));
  }

  static String show(long second, int nanos) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(second, nanos, ZoneOffset.UTC);
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
  }
}
