package io.dowser.kernel.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads and writes little-endian words in byte arrays. */
public final class Bytes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Bytes() {}

  public static long longAt(byte[] bytes, int offset) {
    return (long) LONGS.get(bytes, offset);
  }

  public static int intAt(byte[] bytes, int offset) {
    return (int) INTS.get(bytes, offset);
  }

  public static void setLong(byte[] bytes, int offset, long value) {
    LONGS.set(bytes, offset, value);
  }

  public static void setInt(byte[] bytes, int offset, int value) {
    INTS.set(bytes, offset, value);
  }

  /** Returns a mask of the lowest {@code count} bytes of a word, for 0 to 8. */
  public static long lowBytes(int count) {
    // Two shifts, since Java takes a shift by 64 for a shift by 0.
    return ~(-1L << (count * 4) << (count * 4));
  }

  public static byte[] copyOf(ByteBuffer buffer) {
    byte[] copy = new byte[buffer.remaining()];
    buffer.duplicate().get(copy);
    return copy;
  }

  /** Returns a hash of some bytes of an array that has 8 to spare after them. */
  public static long hash(byte[] bytes, int from, int to) {
    long hash = (to - from) * Numbers.GOLDEN;
    int at = from;
    for (; at < to - Long.BYTES; at += Long.BYTES) {
      hash = Long.rotateLeft((hash ^ longAt(bytes, at)) * Numbers.GOLDEN, 29);
    }
    return Long.rotateLeft((hash ^ (longAt(bytes, at) & lowBytes(to - at))) * Numbers.GOLDEN, 29);
  }

  /** Tells whether some bytes of such an array are all ASCII. */
  public static boolean isAscii(byte[] bytes, int from, int to) {
    long any = 0;
    int at = from;
    for (; at < to - Long.BYTES; at += Long.BYTES) {
      any |= longAt(bytes, at);
    }
    return ((any | (longAt(bytes, at) & lowBytes(to - at))) & 0x8080808080808080L) == 0;
  }
}
