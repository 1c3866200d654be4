package io.dowser.algorithms.internal.rule;

import io.dowser.algorithms.Column;
import io.dowser.kernel.ByteStrings;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Rules as byte strings that sort in the output order. Checkpoints hold them.
 *
 * <p>A key is a list of numbers: the kind's tag, the rule's size, and what the kind adds. A rule
 * that has violations ends with their count, in 8 bytes. A number below 255 is one byte. Any other
 * is the byte 255 and four bytes, the highest first.
 */
public final class RuleKeys {
  private static final int ESCAPE = 255;

  /** Reads one key, whose numbers may stand for the given columns. */
  public record Reader(ByteBuffer key, List<Column> columns) {
    public int number() {
      int first = Byte.toUnsignedInt(key.get());
      return first < ESCAPE ? first : key.getInt();
    }

    public Column column() {
      return columns.get(number());
    }

    /** Reads a size, and that many columns. */
    public List<Column> side() {
      Column[] side = new Column[number()];
      for (int i = 0; i < side.length; i++) {
        side[i] = column();
      }
      return List.of(side);
    }

    /** Returns the violations at the end of a key whose rule has been read. */
    public long violations() {
      return key.hasRemaining() ? key.getLong() : 0;
    }
  }

  private final ByteStrings keys = new ByteStrings();
  private byte[] key = new byte[64];
  private int length;

  public ByteStrings keys() {
    return keys;
  }

  /** Adds the size of a side, and its sorted columns. */
  public RuleKeys put(int[] side) {
    put(side.length);
    for (int column : side) {
      put(column);
    }
    return this;
  }

  public RuleKeys put(int number) {
    if (length + 1 + Integer.BYTES + Long.BYTES > key.length) {
      key = Arrays.copyOf(key, 2 * key.length);
    }
    key[length++] = (byte) Math.min(number, ESCAPE);
    if (number >= ESCAPE) {
      ByteBuffer.wrap(key).putInt(length, number);
      length += Integer.BYTES;
    }
    return this;
  }

  /** Ends one rule's key. */
  public void end(long violations) {
    if (violations > 0) {
      ByteBuffer.wrap(key).putLong(length, violations);
      length += Long.BYTES;
    }
    keys.add(key, 0, length);
    length = 0;
  }
}
