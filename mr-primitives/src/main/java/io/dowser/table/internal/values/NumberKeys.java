package io.dowser.table.internal.values;

import io.dowser.kernel.internal.Numbers;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * The sort keys of numbers, exact at any size.
 *
 * <p>A number is 0.d1d2... times 10^e, with d1 and the last digit not 0. Its key is a byte for its
 * sign; then e, as the byte 128 + e if it is from -126 to 126, or else as 0 or 255 and 5 bytes of e
 * + 2^39; then a byte 10a + b + 1 for each two digits a and b. A negative number ends with a 0, and
 * has all bytes after the sign inverted. Zero and the infinities are the sign byte alone.
 */
final class NumberKeys {
  static final int NEGATIVE_INFINITY = 1;
  static final int NEGATIVE = 2;
  static final int ZERO = 3;
  static final int POSITIVE = 4;
  static final int POSITIVE_INFINITY = 5;

  private static final int SHORT_EXPONENT = 126;
  private static final int LONG_EXPONENT_BYTES = 5;
  private static final long LONG_EXPONENT_BIAS = 1L << 39;
  private static final int LONGEST_PLAIN = 40;
  private static final int PAIRS_IN_LONG = 9;

  private NumberKeys() {}

  /**
   * Writes the key of a number that is not zero.
   *
   * @param first where its first digit that is not 0 stands in the text
   * @param last where its last such digit stands; other bytes than digits are passed over
   */
  static void write(int sign, long exponent, byte[] text, int first, int last, KeyBuffer key) {
    key.add(sign);
    if (Math.abs(exponent) <= SHORT_EXPONENT) {
      key.add((int) (128 + exponent));
    } else {
      key.add(exponent < 0 ? 0 : 255);
      key.add(exponent + LONG_EXPONENT_BIAS, LONG_EXPONENT_BYTES);
    }
    int tens = -1;
    for (int i = first; i <= last; i++) {
      int digit = text[i] - '0';
      if (digit >= 0 && digit <= 9) {
        if (tens < 0) {
          tens = digit;
        } else {
          key.add(10 * tens + digit + 1);
          tens = -1;
        }
      }
    }
    if (tens >= 0) {
      key.add(10 * tens + 1);
    }
    if (sign == NEGATIVE) {
      key.add(0);
      key.invertFrom(1);
    }
  }

  /** Writes the key of a decimal that is not Long.MIN_VALUE, and has a scale from 0 to 18. */
  static void write(long unscaled, int scale, KeyBuffer key) {
    key.clear();
    key.add(unscaled == 0 ? ZERO : unscaled < 0 ? NEGATIVE : POSITIVE);
    if (unscaled == 0) {
      return;
    }
    long rest = Math.abs(unscaled);
    // 1233 / 4096 is about the logarithm of 2.
    int digits = ((Long.SIZE - Long.numberOfLeadingZeros(rest)) * 1233) >>> 12;
    digits += rest >= Numbers.powerOfTen(digits) ? 1 : 0;
    key.add(128 + digits - scale);
    for (; rest % 10 == 0; rest /= 10) {
      digits--;
    }
    int first = key.extend((digits + 1) / 2);
    int at = key.length();
    if (digits % 2 == 1) {
      key.bytes()[--at] = (byte) (rest % 10 * 10 + 1);
      rest /= 10;
    }
    for (; at > first; rest /= 100) {
      key.bytes()[--at] = (byte) (rest % 100 + 1);
    }
    if (unscaled < 0) {
      key.add(0);
      key.invertFrom(1);
    }
  }

  /** Returns the number that a key stands for, in its shortest plain spelling. */
  static String show(byte[] key) {
    if (key.length == 1) {
      return key[0] == ZERO ? "0" : key[0] == POSITIVE_INFINITY ? "Infinity" : "-Infinity";
    }
    int flip = key[0] == NEGATIVE ? 0xFF : 0;
    int at = 2;
    long exponent = ((key[1] & 0xFF) ^ flip) - 128L;
    if (Math.abs(exponent) > SHORT_EXPONENT) {
      exponent = 0;
      for (; at < 2 + LONG_EXPONENT_BYTES; at++) {
        exponent = (exponent << Byte.SIZE) | ((key[at] & 0xFF) ^ flip);
      }
      exponent -= LONG_EXPONENT_BIAS;
    }
    StringBuilder digits = new StringBuilder();
    for (; at < key.length - (flip & 1); at++) {
      int pair = ((key[at] & 0xFF) ^ flip) - 1;
      digits.append(pair / 10).append(pair % 10);
    }
    BigDecimal value = new BigDecimal((flip == 0 ? "0." : "-0.") + digits).stripTrailingZeros();
    return Math.abs(exponent) <= LONGEST_PLAIN
        ? value.movePointRight((int) exponent).toPlainString()
        : value.movePointRight(1).toPlainString() + "e" + (exponent - 1);
  }

  /** Returns the number that a key stands for: a {@link BigDecimal}, or an infinite double. */
  static Object value(byte[] keys, int from, int to) {
    if (to - from == 1) {
      return keys[from] == ZERO
          ? BigDecimal.ZERO
          : Double.valueOf(
              keys[from] == POSITIVE_INFINITY
                  ? Double.POSITIVE_INFINITY
                  : Double.NEGATIVE_INFINITY);
    }
    int flip = keys[from] == NEGATIVE ? 0xFF : 0;
    int exponent = ((keys[from + 1] & 0xFF) ^ flip) - 128;
    int pairs = to - (flip & 1) - from - 2;
    if (Math.abs(exponent) > SHORT_EXPONENT || pairs > PAIRS_IN_LONG) {
      return large(show(Arrays.copyOfRange(keys, from, to)));
    }
    long digits = 0;
    for (int at = from + 2; at < from + 2 + pairs; at++) {
      digits = 100 * digits + ((keys[at] & 0xFF) ^ flip) - 1;
    }
    return BigDecimal.valueOf(flip == 0 ? digits : -digits, 2 * pairs - exponent);
  }

  /** An exponent that no int holds is cut to one that is still far past every limit. */
  private static BigDecimal large(String number) {
    return new BigDecimal(number.replaceFirst("e(-?)[0-9]{10,}$", "e$1" + "\\9".repeat(9)));
  }
}
