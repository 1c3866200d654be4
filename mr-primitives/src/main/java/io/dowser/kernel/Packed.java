package io.dowser.kernel;

import io.dowser.kernel.internal.Bytes;
import java.nio.ByteBuffer;

/**
 * Stores a list of integers in as few whole bytes each as their spread needs.
 *
 * <p>The layout, little-endian: the count (4 bytes), the width w (1 byte, 0 to 8), the least value
 * (8 bytes), each value less the least (w bytes), and 8 bytes of padding with no meaning.
 */
public final class Packed {
  private static final int WIDTH_AT = 4;
  private static final int BASE_AT = 5;
  private static final int HEADER = 13;

  private Packed() {}

  public static ByteBuffer of(int... values) {
    return of(values, values.length);
  }

  /** Packs the first {@code count} values. */
  public static ByteBuffer of(int[] values, int count) {
    int least = count == 0 ? 0 : values[0];
    int most = least;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, values[i]);
      most = Math.max(most, values[i]);
    }
    byte[] packed = allocate(count, least, most);
    int width = packed[WIDTH_AT];
    // With a constant step, the JIT checks a loop's bounds once and not for each value.
    if (width == 1) {
      for (int i = 0; i < count; i++) {
        packed[HEADER + i] = (byte) (values[i] - least);
      }
    }
    for (int i = 0; width > 1 && i < count; i++) {
      Bytes.setInt(packed, HEADER + i * width, values[i] - least);
    }
    return ByteBuffer.wrap(packed);
  }

  /** Packs the first {@code count} values. */
  public static ByteBuffer of(long[] values, int count) {
    long least = count == 0 ? 0 : values[0];
    long most = least;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, values[i]);
      most = Math.max(most, values[i]);
    }
    byte[] packed = allocate(count, least, most);
    int width = packed[WIDTH_AT];
    for (int i = 0; width > 0 && i < count; i++) {
      Bytes.setLong(packed, HEADER + i * width, values[i] - least);
    }
    return ByteBuffer.wrap(packed);
  }

  /** Packs {@code count} zeros, in constant space. */
  public static ByteBuffer zeros(int count) {
    return ByteBuffer.wrap(allocate(count, 0, 0));
  }

  public static int count(ByteBuffer packed) {
    return Bytes.intAt(packed.array(), packed.arrayOffset() + packed.position());
  }

  public static int[] ints(ByteBuffer packed) {
    int[] values = new int[count(packed)];
    unpack(packed, values, 0, 1);
    return values;
  }

  /** Writes value i to {@code target[offset + i * stride]}. */
  public static void unpack(ByteBuffer packed, int[] target, int offset, int stride) {
    unpack(packed, 0, count(packed), target, offset, stride);
  }

  /** Does the same for the values from one position up to another. */
  static void unpack(ByteBuffer packed, int from, int to, int[] target, int offset, int stride) {
    byte[] bytes = packed.array();
    int start = packed.arrayOffset() + packed.position();
    int width = bytes[start + WIDTH_AT];
    int base = (int) Bytes.longAt(bytes, start + BASE_AT);
    if (width == 1) {
      for (int i = from; i < to; i++) {
        target[offset + i * stride] = base + (bytes[start + HEADER + i] & 0xFF);
      }
      return;
    }
    int mask = (int) Bytes.lowBytes(width);
    for (int i = from; i < to; i++) {
      target[offset + i * stride] = base + (Bytes.intAt(bytes, start + HEADER + i * width) & mask);
    }
  }

  public static long[] longs(ByteBuffer packed) {
    byte[] bytes = packed.array();
    int start = packed.arrayOffset() + packed.position();
    int width = bytes[start + WIDTH_AT];
    long base = Bytes.longAt(bytes, start + BASE_AT);
    long mask = Bytes.lowBytes(width);
    long[] values = new long[count(packed)];
    for (int i = 0; i < values.length; i++) {
      values[i] = base + (Bytes.longAt(bytes, start + HEADER + i * width) & mask);
    }
    return values;
  }

  private static byte[] allocate(int count, long least, long most) {
    int width = (Long.SIZE - Long.numberOfLeadingZeros(most - least) + 7) / 8;
    byte[] packed = new byte[Math.toIntExact(HEADER + (long) count * width + Long.BYTES)];
    Bytes.setInt(packed, 0, count);
    packed[WIDTH_AT] = (byte) width;
    Bytes.setLong(packed, BASE_AT, least);
    return packed;
  }
}
