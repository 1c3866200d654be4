package io.dowser.scan.internal.batch;

import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.CellIndex;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.typed.CellBatch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the distinct cells of one column in one block of rows, in the order in which they come.
 */
public final class LocalDictionary {
  private final CellIndex index = new CellIndex();
  private int[] codes = {};
  private long[] lines = {};
  private int rows;
  private int[] bounds = {};

  /** By an entry of the last list: 0 if no row of the block had it, or else 1 plus its code. */
  private int[] known = {};

  private @Nullable Object knownList;
  private long knownVersion;
  private @Nullable Values keyed;
  private Values keys = Values.text(new ByteStrings(), new BitSet());

  public int rows() {
    return rows;
  }

  /** Returns the distinct cells, by their codes. */
  public ByteStrings cells() {
    return index.cells();
  }

  /** Adds the cells of all rows of a column as they are written. */
  public void addText(ColumnCells column, int count) {
    CellBatch text = column.asText();
    add(text, text.version(), text.data(), text.bounds(), text.size(), column.ids(), count);
  }

  /** Adds the cells of some rows as they are written. */
  public void addText(ColumnCells column, int[] chosen) {
    CellBatch text = column.asText();
    add(
        text,
        text.version(),
        text.data(),
        text.bounds(),
        text.size(),
        Arrays.stream(chosen).map(column::entry).toArray(),
        chosen.length);
  }

  /** Adds the sort keys of some values, for rows that have the given entries or else their own. */
  public void addKeys(Values values, int @Nullable [] ids, int count) {
    if (!values.equals(keyed)) {
      keyed = values;
      keys = Values.text(values.keys(), values.nulls());
    }
    add(values, 0, keys.data(), keys.bounds(), values.size(), ids, count);
  }

  /** Notes the lines of the rows that were added last. */
  public void setLines(int count, IntToLongFunction line) {
    lines = lines.length < rows ? Arrays.copyOf(lines, codes.length) : lines;
    for (int row = 0; row < count; row++) {
      lines[rows - count + row] = line.applyAsLong(row);
    }
  }

  /** Returns the first row that has a cell. */
  public int firstRow(int code) {
    int row = 0;
    while (codes[row] != code) {
      row++;
    }
    return row;
  }

  /** Returns a row's line, if that was noted. */
  public long line(int row) {
    return lines[row];
  }

  public ByteBuffer packedCodes() {
    return Packed.of(codes, rows);
  }

  /** Returns how many rows have each cell. */
  public int[] counts() {
    int[] counts = new int[index.cells().size()];
    for (int row = 0; row < rows; row++) {
      counts[codes[row]]++;
    }
    return counts;
  }

  /** Empties it for the next block. */
  public void clear() {
    index.clear();
    knownList = null;
    rows = 0;
  }

  /** An entry of a dictionary is looked at only once for each block. */
  private void add(
      Object list,
      long version,
      byte[] data,
      int[] entries,
      int size,
      int @Nullable [] ids,
      int count) {
    codes =
        codes.length < rows + count
            ? Arrays.copyOf(codes, Numbers.grown(codes.length, rows + count))
            : codes;
    if (ids == null) {
      index.add(data, entries, count, codes, rows);
      rows += count;
      return;
    }
    if (!list.equals(knownList) || version != knownVersion) {
      known = known.length < size ? new int[Numbers.grown(known.length, size)] : known;
      Arrays.fill(known, 0, size, 0);
      knownList = list;
      knownVersion = version;
    }
    bounds = bounds.length < 2 * count ? new int[2 * count] : bounds;
    // A new cell is first marked with the complement of its place among the new ones.
    int fresh = 0;
    for (int i = 0; i < count; i++) {
      if (known[ids[i]] == 0) {
        bounds[2 * fresh] = entries[2 * ids[i]];
        bounds[2 * fresh + 1] = entries[2 * ids[i] + 1];
        known[ids[i]] = ~fresh++;
      }
    }
    int[] found = new int[fresh];
    index.add(data, bounds, fresh, found, 0);
    for (int i = 0; i < count; i++) {
      if (known[ids[i]] < 0) {
        known[ids[i]] = found[~known[ids[i]]] + 1;
      }
      codes[rows++] = known[ids[i]] - 1;
    }
  }
}
