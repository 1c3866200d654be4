package io.dowser.algorithms.internal.results;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.kernel.ByteStrings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Rules as byte strings that sort in the output order.
 *
 * <p>A key is a list of numbers: the kind, the size, and then the rule's columns as they are
 * printed. A number below 255 is one byte. Any other is the byte 255 and four bytes, the highest
 * first.
 */
public final class RuleKeys {
  private static final int UCC = 0;
  private static final int FD = 1;
  private static final int ESCAPE = 255;

  private final ByteStrings keys = new ByteStrings();
  private byte[] key = new byte[64];
  private int length;

  /** Adds a key with the first {@code size} columns of a sorted array. */
  public void addUcc(int[] columns, int size) {
    begin(UCC, columns, size);
    end();
  }

  public void addFd(int[] lhs, int size, int rhs) {
    begin(FD, lhs, size);
    put(rhs);
    end();
  }

  ByteStrings keys() {
    return keys;
  }

  /** Returns the rule that one key of a list stands for. */
  static Dependency read(ByteStrings keys, int index, List<Column> columns) {
    ByteBuffer key = ByteBuffer.wrap(keys.data(), keys.start(index), keys.length(index));
    int kind = take(key);
    int size = take(key);
    List<Column> side = new ArrayList<>(size);
    while (side.size() < size) {
      side.add(columns.get(take(key)));
    }
    side = Collections.unmodifiableList(side);
    return kind == UCC ? new Dependency.Ucc(side) : new Dependency.Fd(side, columns.get(take(key)));
  }

  private void begin(int kind, int[] columns, int size) {
    length = 0;
    put(kind);
    put(size);
    for (int i = 0; i < size; i++) {
      put(columns[i]);
    }
  }

  private void end() {
    keys.add(key, 0, length);
  }

  private void put(int number) {
    if (length + 1 + Integer.BYTES > key.length) {
      key = Arrays.copyOf(key, 2 * key.length);
    }
    key[length++] = (byte) Math.min(number, ESCAPE);
    if (number >= ESCAPE) {
      ByteBuffer.wrap(key).putInt(length, number);
      length += Integer.BYTES;
    }
  }

  private static int take(ByteBuffer key) {
    int first = Byte.toUnsignedInt(key.get());
    return first < ESCAPE ? first : key.getInt();
  }
}
