package io.dowser.scan.internal.batch;

import io.dowser.avro.ColumnType;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.KeyBuffer;
import io.dowser.table.internal.values.KeyValues;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of values of one type. Text is ranges of an array. Numbers, and dates as their seconds,
 * are longs with one scale; the <em>rare</em> one that fits none is a double or stands in a side
 * list.
 *
 * <p>It is filled once, and then only read. One with a single value may stand for a constant.
 */
public final class Values {
  /** A value with more digits after its point is rare, so that it does not make large ones so. */
  public static final int MOST_SHARED_SCALE = 9;

  private static final long[] NO_LONGS = {};
  private static final int[] NO_BOUNDS = {};

  private final ColumnType type;
  private final int size;
  private BitSet nulls = new BitSet();
  private BitSet rare = new BitSet();
  private final BitSet overflows = new BitSet();
  private final long[] longs;
  private int scale;

  /**
   * For a rare value a {@link BigDecimal} or its sort key, or null if its long is a double's bits.
   */
  private @Nullable Object[] side = {};

  private byte[] data = {};
  private int[] bounds = NO_BOUNDS;
  private boolean ascii;
  private @Nullable ByteStrings keys;
  private @Nullable BitSet tokens;
  private long least = 1;
  private long most;

  /** Makes numbers or dates from an array that it takes over. */
  public Values(ColumnType type, int size, long[] longs, int scale) {
    this.type = type;
    this.size = size;
    this.longs = longs;
    this.scale = scale;
  }

  /** Makes text, from an array that has 8 bytes to spare after each value. */
  public static Values text(int size, byte[] data, int[] bounds, BitSet nulls, boolean ascii) {
    Values text = new Values(ColumnType.TEXT, size, NO_LONGS, 0);
    text.data = data;
    text.bounds = bounds;
    text.nulls = nulls;
    text.ascii = ascii;
    return text;
  }

  /** Makes text from a list. */
  public static Values text(ByteStrings strings, BitSet nulls) {
    int[] bounds = new int[2 * strings.size()];
    for (int i = 0; i < strings.size(); i++) {
      bounds[2 * i] = strings.start(i);
      bounds[2 * i + 1] = strings.end(i);
    }
    return text(strings.size(), strings.data(), bounds, nulls, false);
  }

  /** Makes values from a list of them as {@link KeyValues} has them. */
  public static Values of(ColumnType type, List<? extends @Nullable Object> list) {
    ByteStrings text = new ByteStrings();
    Values values = new Values(type, list.size(), new long[list.size()], 0);
    for (int i = 0; i < list.size(); i++) {
      Object value = list.get(i);
      values.nulls.set(i, value == null);
      if (type == ColumnType.TEXT) {
        text.add(value == null ? new byte[0] : (byte[]) value);
      } else if (value != null) {
        values.put(i, value);
      }
    }
    return type == ColumnType.TEXT ? text(text, values.nulls) : values;
  }

  public ColumnType type() {
    return type;
  }

  public int size() {
    return size;
  }

  public BitSet nulls() {
    return nulls;
  }

  public BitSet rare() {
    return rare;
  }

  /** Returns the nulls that stand for a result with too many digits. */
  public BitSet overflows() {
    return overflows;
  }

  /** Returns the unscaled values. That of a null or a rare one means nothing. */
  public long[] longs() {
    return longs;
  }

  public int scale() {
    return scale;
  }

  public byte[] data() {
    return data;
  }

  /** Returns where each text starts and ends. */
  public int[] bounds() {
    return bounds;
  }

  public boolean isAscii() {
    return ascii;
  }

  /** Returns a long that none of its longs is below. */
  public long least() {
    if (least > most) {
      long low = Long.MAX_VALUE;
      long high = Long.MIN_VALUE;
      for (int i = 0; i < size; i++) {
        low = Math.min(low, longs[i]);
        high = Math.max(high, longs[i]);
      }
      least = low;
      most = high;
    }
    return least;
  }

  /** Returns a long that none is above. */
  public long most() {
    return Math.max(least(), most);
  }

  /** Returns the texts that are tokens such as NA. */
  public BitSet tokens() {
    if (tokens == null) {
      tokens = new BitSet();
      for (int i = 0; i < size; i++) {
        if (Cell.isMissing(data, bounds[2 * i], bounds[2 * i + 1])) {
          tokens.set(i);
        }
      }
    }
    return tokens;
  }

  /** Returns a value as {@link KeyValues} has them, or null for a null. */
  public @Nullable Object get(int index) {
    if (nulls.get(index)) {
      return null;
    }
    if (type == ColumnType.TEXT) {
      return Arrays.copyOfRange(data, bounds[2 * index], bounds[2 * index + 1]);
    }
    if (!rare.get(index)) {
      return BigDecimal.valueOf(longs[index], scale);
    }
    Object value = index < side.length ? side[index] : null;
    if (value instanceof byte[] key) {
      return KeyValues.of(type, key, 0, key.length);
    }
    double real = Double.longBitsToDouble(longs[index]);
    return value != null
        ? value
        : Double.isInfinite(real) ? (Object) real : BigDecimal.valueOf(real);
  }

  /**
   * Returns a double within a few units in its last place of a value, or NaN if that takes long.
   */
  public double approximate(int index) {
    if (!rare.get(index)) {
      return (double) longs[index] / (double) Numbers.powerOfTen(scale);
    }
    return index < side.length && side[index] != null
        ? Double.NaN
        : Double.longBitsToDouble(longs[index]);
  }

  /** Returns a value's sort key, which has no bytes for a null. */
  public byte[] key(int index) {
    if (type == ColumnType.TEXT || nulls.get(index)) {
      return get(index) instanceof byte[] text ? text : new byte[0];
    }
    KeyBuffer key = new KeyBuffer();
    if (index < side.length && side[index] instanceof byte[] stored) {
      return stored;
    }
    if (rare.get(index)) {
      Object value = index < side.length ? side[index] : null;
      KeyValues.write(
          type, value == null ? (Object) Double.longBitsToDouble(longs[index]) : value, key);
    } else {
      KeyValues.write(type, longs[index], scale, key);
    }
    return key.copy();
  }

  /** Returns the sort key of each value. */
  public ByteStrings keys() {
    if (keys == null) {
      keys = new ByteStrings();
      keys.reserve(size, Long.BYTES * size);
      KeyBuffer key = new KeyBuffer();
      boolean plain = nulls.isEmpty() && rare.isEmpty();
      for (int i = 0; i < size; i++) {
        if (!plain && (nulls.get(i) || rare.get(i))) {
          keys.add(key(i));
        } else if (type == ColumnType.TEXT) {
          keys.add(data, bounds[2 * i], bounds[2 * i + 1]);
        } else {
          KeyValues.write(type, longs[i], scale, key);
          keys.add(key.bytes(), 0, key.length());
        }
      }
    }
    return keys;
  }

  /** Sets a value. Those before it must be set, and those after it are set later. */
  public void put(int index, long unscaled, int itsScale) {
    if (itsScale > scale && itsScale <= MOST_SHARED_SCALE) {
      rescale(index, itsScale);
    }
    if (itsScale == scale) {
      longs[index] = unscaled;
    } else if (itsScale > scale
        || scale - itsScale > Numbers.LONG_DIGITS
        || !multiplies(index, unscaled, scale - itsScale)) {
      putRare(index, BigDecimal.valueOf(unscaled, itsScale));
    }
  }

  /** Sets a value as {@link KeyValues} has them, in the same way. */
  public void put(int index, Object value) {
    if (value instanceof BigDecimal number && isShort(number)) {
      put(index, number.scaleByPowerOfTen(number.scale()).longValue(), number.scale());
    } else {
      putRare(index, value);
    }
  }

  /** Sets a value by its sort key, in the same way. */
  public void putKey(int index, byte[] bytes, int from, int to) {
    Object value = KeyValues.of(type, bytes, from, to);
    put(
        index,
        value instanceof BigDecimal number && !isShort(number)
            ? Arrays.copyOfRange(bytes, from, to)
            : value);
  }

  /** Sets any value, in any order: a {@link BigDecimal}, a sort key or a double. */
  public void putRare(int index, Object value) {
    rare.set(index);
    if (value instanceof Double real) {
      longs[index] = Double.doubleToRawLongBits(real);
    } else {
      side = side.length == 0 ? new Object[size] : side;
      side[index] = value;
    }
  }

  /** Returns the same values with a scale that is no smaller. */
  public Values withScale(int larger) {
    if (larger == scale) {
      return this;
    }
    Values scaled = new Values(type, size, Arrays.copyOf(longs, size), scale);
    scaled.nulls = nulls;
    scaled.rare.or(rare);
    scaled.side = side.clone();
    scaled.rescale(size, larger);
    return scaled;
  }

  /** Returns the values at some positions. */
  Values gather(int[] ids, int count) {
    if (type == ColumnType.TEXT) {
      int[] chosen = new int[2 * count];
      for (int i = 0; i < count; i++) {
        chosen[2 * i] = bounds[2 * ids[i]];
        chosen[2 * i + 1] = bounds[2 * ids[i] + 1];
      }
      return text(count, data, chosen, gather(nulls, ids, count), ascii);
    }
    Values chosen = new Values(type, count, new long[count], scale);
    for (int i = 0; i < count; i++) {
      chosen.longs[i] = longs[ids[i]];
    }
    chosen.nulls = gather(nulls, ids, count);
    chosen.rare = gather(rare, ids, count);
    chosen.side = side.length == 0 ? side : new Object[count];
    Arrays.setAll(chosen.side, i -> side[ids[i]]);
    return chosen;
  }

  /** Returns the positions of those ids that are in a set. */
  public static BitSet gather(BitSet set, int[] ids, int count) {
    long[] words = new long[set.isEmpty() ? 0 : (count + Long.SIZE - 1) / Long.SIZE];
    for (int i = 0; i < count && words.length > 0; i++) {
      words[i >>> 6] |= set.get(ids[i]) ? 1L << i : 0;
    }
    return BitSet.valueOf(words);
  }

  private static boolean isShort(BigDecimal number) {
    return number.precision() <= Numbers.LONG_DIGITS
        && Math.abs(number.scale()) <= Numbers.LONG_DIGITS;
  }

  private void rescale(int count, int larger) {
    for (int i = 0; i < count; i++) {
      long value = longs[i];
      if (!rare.get(i) && !multiplies(i, value, larger - scale) && !nulls.get(i)) {
        putRare(i, BigDecimal.valueOf(value, scale));
      }
    }
    scale = larger;
  }

  /** Stores a value times a power of ten, and tells whether that fits. */
  private boolean multiplies(int index, long value, int digits) {
    long factor = Numbers.powerOfTen(digits);
    longs[index] = value * factor;
    return Math.multiplyHigh(value, factor) == longs[index] >> (Long.SIZE - 1);
  }
}
