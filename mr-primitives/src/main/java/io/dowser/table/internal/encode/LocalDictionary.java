package io.dowser.table.internal.encode;

import io.dowser.avro.internal.LocalValues;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Bytes;
import io.dowser.kernel.internal.Numbers;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Numbers the distinct cells of one column in one block, in the order in which they come. */
final class LocalDictionary {
  private static final int SHORT = 7;

  private final ByteStrings values = new ByteStrings();
  private final int[] codes;
  private int rows;

  /** By slot: 0 if free; a short cell's bytes and length; or a long cell's hash, negative. */
  private long[] keys = new long[64];

  private int[] slotCodes = new int[64];

  LocalDictionary(int blockRows) {
    codes = new int[blockRows];
  }

  int bytes() {
    return values.bytes();
  }

  /** Adds a row's cell. The array must have 8 bytes to spare after it. */
  void add(byte[] text, int from, int to) {
    int length = to - from;
    long key =
        length <= SHORT
            ? (Bytes.longAt(text, from) & Bytes.lowBytes(length)) | (length + 1L) << 56
            : hash(text, from, to) | Long.MIN_VALUE;
    int slot = home(key);
    while (keys[slot] != key || (key < 0 && !holds(slotCodes[slot], text, from, to))) {
      if (keys[slot] == 0) {
        insert(slot, key, text, from, to);
        return;
      }
      slot = (slot + 1) & (keys.length - 1);
    }
    codes[rows++] = slotCodes[slot];
  }

  ByteBuffer packedCodes() {
    return Packed.of(codes, rows);
  }

  /** Returns the distinct cells, and empties the dictionary for the next block. */
  LocalValues drain(long block, int column) {
    int[] counts = new int[values.size()];
    for (int row = 0; row < rows; row++) {
      counts[codes[row]]++;
    }
    LocalValues drained = new LocalValues(block, column, values.toRecord(), Packed.of(counts));
    values.clear();
    Arrays.fill(keys, 0);
    rows = 0;
    return drained;
  }

  private void insert(int slot, long key, byte[] text, int from, int to) {
    keys[slot] = key;
    slotCodes[slot] = values.size();
    codes[rows++] = values.size();
    values.add(text, from, to);
    // A small table is kept sparse, since a collision costs a mispredicted branch.
    if (values.size() * (keys.length < 1 << 13 ? 8 : 2) > keys.length) {
      grow();
    }
  }

  private void grow() {
    long[] oldKeys = keys;
    int[] oldCodes = slotCodes;
    keys = new long[2 * oldKeys.length];
    slotCodes = new int[keys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldKeys[old] != 0) {
        int slot = home(oldKeys[old]);
        while (keys[slot] != 0) {
          slot = (slot + 1) & (keys.length - 1);
        }
        keys[slot] = oldKeys[old];
        slotCodes[slot] = oldCodes[old];
      }
    }
  }

  private int home(long key) {
    return (int) (((key ^ (key >>> 29)) * Numbers.GOLDEN) >>> 40) & (keys.length - 1);
  }

  private boolean holds(int code, byte[] text, int from, int to) {
    return Arrays.equals(values.data(), values.start(code), values.end(code), text, from, to);
  }

  private static long hash(byte[] text, int from, int to) {
    long hash = (long) to - from;
    for (int at = from; at < to - Long.BYTES; at += Long.BYTES) {
      hash = Long.rotateLeft((hash ^ Bytes.longAt(text, at)) * Numbers.GOLDEN, 29);
    }
    return (hash ^ Bytes.longAt(text, to - Long.BYTES)) * Numbers.GOLDEN;
  }
}
