package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;

/**
 * Turns sort keys into keys that are equal just if the values have the same plain spelling,
 * whatever their types. They keep no order.
 *
 * <p>Text is itself, and a date is its spelling. A number's spelling may be far longer than its
 * cell, so there the text gives way: both become a byte that UTF-8 never has, and the sort key.
 */
public final class PlainKeys {
  private static final byte MARK = (byte) 0xFF;
  private static final byte[] INFINITY = "Infinity".getBytes(UTF_8);

  private final KeyBuffer number = new KeyBuffer();
  private byte[] marked = new byte[64];

  /** Adds the plain key of each sort key to a list. */
  public void addAll(ColumnType type, ByteStrings keys, ByteStrings plain) {
    byte[] data = keys.data();
    for (int i = 0; i < keys.size(); i++) {
      int from = keys.start(i);
      int to = keys.end(i);
      if (type == ColumnType.DATE) {
        plain.add(DateKeys.show(keys.get(i)).getBytes(UTF_8));
      } else if (type == ColumnType.NUMBER || (from < to && data[from] == MARK)) {
        // No number's sort key begins with the mark, so such bytes stay apart from those too.
        addMarked(data, from, to, plain);
      } else if (readPlainNumber(data, from, to)) {
        addMarked(number.bytes(), 0, number.length(), plain);
      } else {
        plain.add(data, from, to);
      }
    }
  }

  /** Returns the plain key of one sort key. */
  public byte[] of(ColumnType type, byte[] key) {
    ByteStrings keys = new ByteStrings();
    keys.add(key);
    ByteStrings plain = new ByteStrings();
    addAll(type, keys, plain);
    return plain.get(0);
  }

  private void addMarked(byte[] key, int from, int to, ByteStrings plain) {
    int length = to - from + 1;
    if (marked.length < length) {
      marked = new byte[Numbers.grown(marked.length, length)];
    }
    marked[0] = MARK;
    System.arraycopy(key, from, marked, 1, to - from);
    plain.add(marked, 0, length);
  }

  /** Makes a number's sort key, if the text is that number's plain spelling. */
  private boolean readPlainNumber(byte[] text, int from, int to) {
    boolean negative = from < to && text[from] == '-';
    int start = negative ? from + 1 : from;
    int point = endOfDigits(text, start, to);
    number.clear();
    if (point == start) {
      number.add(negative ? NumberKeys.NEGATIVE_INFINITY : NumberKeys.POSITIVE_INFINITY);
      return to - start == INFINITY.length
          && Arrays.equals(text, start, to, INFINITY, 0, INFINITY.length);
    }
    boolean belowOne = text[start] == '0';
    boolean plainFraction =
        point == to
            || (text[point] == '.'
                && point + 1 < to
                && endOfDigits(text, point + 1, to) == to
                && text[to - 1] != '0');
    if (!plainFraction || (belowOne && point > start + 1)) {
      return false;
    }
    if (belowOne && point == to) {
      number.add(NumberKeys.ZERO);
      return !negative;
    }
    int first = belowOne ? point + 1 : start;
    while (text[first] == '0') {
      first++;
    }
    int last = to - 1;
    while (text[last] == '0') {
      last--;
    }
    int exponent = belowOne ? point + 1 - first : point - start;
    NumberKeys.write(
        negative ? NumberKeys.NEGATIVE : NumberKeys.POSITIVE, exponent, text, first, last, number);
    return true;
  }

  private static int endOfDigits(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return at;
  }
}
