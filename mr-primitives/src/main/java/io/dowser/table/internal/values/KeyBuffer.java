package io.dowser.table.internal.values;

import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;

/** The sort key of one value while it is built. */
public final class KeyBuffer {
  private byte[] bytes = new byte[64];
  private int length;

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /** Returns a copy of the key. */
  public byte[] copy() {
    return Arrays.copyOf(bytes, length);
  }

  void clear() {
    length = 0;
  }

  void add(int value) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    bytes[length++] = (byte) value;
  }

  /** Adds the lowest {@code width} bytes of a value, highest first. */
  void add(long value, int width) {
    for (int shift = (width - 1) * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      add((int) (value >>> shift));
    }
  }

  /** Adds some bytes, and returns where they begin. The caller fills them in. */
  int extend(int count) {
    length += count;
    if (length > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    return length - count;
  }

  void set(byte[] source, int from, int to) {
    length = to - from;
    if (length > bytes.length) {
      bytes = new byte[Numbers.grown(bytes.length, length)];
    }
    System.arraycopy(source, from, bytes, 0, length);
  }

  /** Inverts the bytes from a position on, which reverses their order. */
  void invertFrom(int from) {
    for (int i = from; i < length; i++) {
      bytes[i] = (byte) ~bytes[i];
    }
  }
}
