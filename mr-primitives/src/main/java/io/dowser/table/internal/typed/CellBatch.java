package io.dowser.table.internal.typed;

import static java.util.Objects.requireNonNull;

import io.dowser.kernel.internal.Bytes;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.csv.TextStreams;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one field in some rows, as their source stores them. It is a list of entries, each
 * some bytes or the bits of a number, and an entry for each row. The list may outlast the batch, as
 * a dictionary of the file does, and then what was made of it stays valid.
 */
public final class CellBatch {
  private final BitSet nulls = new BitSet();
  private final Map<Integer, BigDecimal> wide = new HashMap<>();
  private @Nullable StoredNumber number;
  private boolean holdsKeys;
  private byte[] own = new byte[64];
  private byte[] data = own;
  private int used;
  private int[] bounds = {};
  private long[] bits = {};
  private int size;
  private int @Nullable [] ids;
  private long version;
  private long validVersion = -1;
  private final BitSet invalid = new BitSet();
  private boolean ascii;

  /** Says that the entries are numbers, or with null that they are bytes. */
  void storeAs(@Nullable StoredNumber meaning) {
    number = meaning;
  }

  /** Says that the entries are the sort keys of numbers or dates. */
  public void storeKeys() {
    holdsKeys = true;
  }

  public @Nullable StoredNumber number() {
    return number;
  }

  public boolean holdsKeys() {
    return holdsKeys;
  }

  /** Tells whether the entries are cells as someone wrote them. */
  public boolean isText() {
    return number == null && !holdsKeys;
  }

  /** Returns the number of entries. They need not be distinct, and some may be in no row. */
  public int size() {
    return size;
  }

  /** Returns each row's entry, or null if each row has the entry of its own number. */
  public int @Nullable [] ids() {
    return ids;
  }

  public void setIds(int @Nullable [] entries) {
    ids = entries;
  }

  /** Returns a number that changes when the entries do. */
  public long version() {
    return version;
  }

  /** Returns the array that holds the bytes, with 8 to spare after each entry. */
  public byte[] data() {
    return data;
  }

  /** Returns where each entry starts and ends. */
  public int[] bounds() {
    return bounds;
  }

  public int start(int entry) {
    return bounds[2 * entry];
  }

  public int end(int entry) {
    return bounds[2 * entry + 1];
  }

  /** Returns the bytes that were copied into it. */
  public int bytes() {
    return used;
  }

  /** Returns the bits of each entry, which are 0 for a null or a wide one. */
  public long[] bits() {
    return bits;
  }

  /** Returns the entries that the source marks as null. An empty one need not be among them. */
  public BitSet nulls() {
    return nulls;
  }

  /** Returns the numbers, or the times in seconds, that fit no long. */
  public Map<Integer, BigDecimal> wide() {
    return wide;
  }

  public void clear() {
    nulls.clear();
    wide.clear();
    data = own;
    used = 0;
    size = 0;
    ids = null;
    version++;
  }

  /** Makes the entries parts of an array. Returns their bounds, which the caller fills in. */
  public int[] wrap(byte[] bytes, int count) {
    clear();
    data = bytes;
    size = count;
    reserve(count);
    return bounds;
  }

  /** Makes the entries numbers. Returns their bits, which the caller fills in. */
  long[] fillBits(int count) {
    wrap(own, count);
    return bits;
  }

  /** Gives some rows one and the same cell, or a null. */
  public void fill(byte @Nullable [] cell, int rows) {
    if (ids == null || ids.length < rows) {
      clear();
      if (cell == null) {
        addNull();
      } else {
        add(cell);
      }
      ids = new int[rows];
    }
  }

  public void add(byte[] cell) {
    add(cell, 0, cell.length);
  }

  public void add(byte[] bytes, int from, int to) {
    reserve(++size);
    set(size - 1, bytes, from, to);
  }

  /** Makes the entries empty ones, which {@link #set} fills in. */
  public void fillEmpty(int count) {
    Arrays.fill(wrap(own, count), 0, 2 * count, 0);
  }

  public void set(int entry, byte[] bytes, int from, int to) {
    long needed = (long) used + to - from + Long.BYTES;
    if (own.length < needed) {
      own = Arrays.copyOf(own, Numbers.grown(own.length, needed));
      data = own;
    }
    System.arraycopy(bytes, from, own, used, to - from);
    bounds[2 * entry] = used;
    used += to - from;
    bounds[2 * entry + 1] = used;
    version++;
  }

  /** Adds a null, and returns its entry. */
  int addNull() {
    nulls.set(size);
    if (number == null) {
      reserve(++size);
      Arrays.fill(bounds, 2 * size - 2, 2 * size, 0);
      version++;
    } else {
      addBits(0);
    }
    return size - 1;
  }

  void addBits(long value) {
    reserve(++size);
    bits[size - 1] = value;
    version++;
  }

  /** Adds a decimal or a time, in the units of the batch's scale. */
  void addUnscaled(BigInteger value) {
    boolean fits = value.bitLength() < Long.SIZE;
    if (!fits) {
      wide.put(size, new BigDecimal(value, requireNonNull(number).scale()));
    }
    addBits(fits ? value.longValue() : 0);
  }

  /** Adds a time to a batch of nanoseconds. */
  void addInstant(long second, long nanos) {
    if (Math.abs(second) < Long.MAX_VALUE / CellText.NANOS - 1
        && nanos >= 0
        && nanos < Long.MAX_VALUE - Math.abs(second) * CellText.NANOS) {
      addBits(second * CellText.NANOS + nanos);
    } else {
      addUnscaled(
          BigInteger.valueOf(second)
              .multiply(BigInteger.valueOf(CellText.NANOS))
              .add(BigInteger.valueOf(nanos)));
    }
  }

  /** Fills another batch with the spelling of each of these numbers. */
  public void spellInto(CellBatch target) {
    StoredNumber meaning = requireNonNull(number);
    CellWriter writer = new CellWriter();
    target.clear();
    for (int entry = 0; entry < size; entry++) {
      writer.clear();
      BigDecimal large = wide.isEmpty() ? null : wide.get(entry);
      if (large != null) {
        meaning.spell(large, writer);
      } else if (!nulls.get(entry)) {
        meaning.spell(bits[entry], writer);
      }
      target.add(writer.bytes(), 0, writer.length());
    }
    target.markValid(true);
  }

  /** Says that all entries are UTF-8, which spares looking at each. */
  public void markValid(boolean allAscii) {
    invalid.clear();
    ascii = allAscii;
    validVersion = version;
  }

  /** Returns the entries that are not UTF-8. */
  public BitSet invalid() {
    if (validVersion != version) {
      markValid(true);
      for (int entry = 0; entry < size && isText(); entry++) {
        if (!Bytes.isAscii(data, start(entry), end(entry))) {
          ascii = false;
          invalid.set(entry, !TextStreams.isUtf8(data, start(entry), end(entry)));
        }
      }
    }
    return invalid;
  }

  /** Tells whether each byte of the entries is a character. It may deny that where it is so. */
  public boolean isAscii() {
    return invalid().isEmpty() && ascii;
  }

  private void reserve(int entries) {
    if (number == null && bounds.length < 2L * entries) {
      bounds = Arrays.copyOf(bounds, Numbers.grown(bounds.length, 2L * entries));
    }
    if (number != null && bits.length < entries) {
      bits = Arrays.copyOf(bits, Numbers.grown(bits.length, entries));
    }
  }
}
