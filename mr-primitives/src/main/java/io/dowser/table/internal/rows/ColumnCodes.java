package io.dowser.table.internal.rows;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.ColumnDescription;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.internal.ExpressionNode;
import io.dowser.kernel.ByteStrings;
import io.dowser.table.internal.values.KeyValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One column that the conditions read: its codes in the current block, and what they stand for. */
final class ColumnCodes {
  /** Up to this many values are kept once they are decoded. */
  private static final int MOST_CACHED = 1 << 16;

  /** A test of this column alone, decided once for each code. */
  private record Decided(Evaluator.Test test, byte[] truths, String place) {}

  private final ColumnDescription column;
  private final List<Decided> decided = new ArrayList<>();
  private boolean needsValues;
  private @Nullable Object probe;

  /** By their first code, the pages of the dictionary, unless they did not fit. */
  private @Nullable NavigableMap<Integer, ByteStrings> pages = new TreeMap<>();

  private @Nullable Object[] cache = {};
  private int[] codes = {};
  private @Nullable Object[] values = {};

  /** While pages stream past a block: each row's code, with its position in the low half. */
  private long[] byCode = {};

  ColumnCodes(ColumnDescription column) {
    this.column = column;
  }

  long codeCount() {
    return column.getDistinct() + 1L;
  }

  boolean readsDictionary() {
    return needsValues || !decided.isEmpty();
  }

  /** Tells whether the dictionary must stream past each block. */
  boolean streams() {
    return needsValues && pages == null;
  }

  Evaluator.Test isNull() {
    return row -> codes[row] == 0 ? Evaluator.TRUE : Evaluator.FALSE;
  }

  Evaluator.Value values() {
    needsValues = true;
    return row -> values[row];
  }

  /**
   * Returns a test that looks the row's code up. It works once {@link #learn} has had all pages.
   */
  Evaluator.Test decide(ExpressionNode node, String place) {
    Evaluator.Cells one =
        new Evaluator.Cells() {
          @Override
          public Evaluator.Value column(int position) {
            return row -> probe;
          }

          @Override
          public Optional<Evaluator.Test> shortcut(ExpressionNode test) {
            return Optional.empty();
          }
        };
    byte[] truths = new byte[(int) codeCount()];
    decided.add(new Decided(new Evaluator(one).test(node), truths, place));
    probe = null;
    truths[0] = (byte) RowFault.test(decided.get(decided.size() - 1).test(), 0, place);
    return row -> truths[codes[row]];
  }

  /** Decides the tests for a page's values, and keeps it if it fits. Returns the bytes kept. */
  long learn(DictionaryPage page, long spareBytes) {
    ByteStrings keys = ByteStrings.from(page.getValues());
    int first = firstCode(page);
    for (int i = 0; i < keys.size() && !decided.isEmpty(); i++) {
      probe = value(keys, i);
      for (Decided each : decided) {
        each.truths()[first + i] = (byte) RowFault.test(each.test(), 0, each.place());
      }
    }
    long bytes = keys.bytes() + (long) Integer.BYTES * keys.size();
    if (!needsValues || pages == null || bytes > spareBytes) {
      pages = null;
      return 0;
    }
    pages.put(first, keys);
    return bytes;
  }

  /** Moves to a block. If it {@link #streams}, the values come with {@link #fill}. */
  void load(int[] blockCodes) {
    codes = blockCodes;
    if (!needsValues) {
      return;
    }
    values = new Object[codes.length];
    if (pages == null) {
      byCode = new long[codes.length];
      Arrays.setAll(byCode, row -> ((long) codes[row] << Integer.SIZE) | row);
      Arrays.sort(byCode);
      return;
    }
    if (cache.length == 0 && codeCount() <= MOST_CACHED) {
      cache = new Object[(int) codeCount()];
    }
    for (int row = 0; row < codes.length; row++) {
      int code = codes[row];
      Object value = code < cache.length ? cache[code] : null;
      if (value == null && code > 0) {
        Map.Entry<Integer, ByteStrings> page = requireNonNull(pages.floorEntry(code));
        value = value(page.getValue(), code - page.getKey());
        if (code < cache.length) {
          cache[code] = value;
        }
      }
      values[row] = value;
    }
  }

  void fill(DictionaryPage page) {
    int first = firstCode(page);
    ByteStrings keys = ByteStrings.from(page.getValues());
    int found = Arrays.binarySearch(byCode, (long) first << Integer.SIZE);
    for (int at = found < 0 ? ~found : found; at < byCode.length; at++) {
      int index = (int) (byCode[at] >>> Integer.SIZE) - first;
      if (index >= keys.size()) {
        break;
      }
      values[(int) byCode[at]] = value(keys, index);
    }
  }

  private int firstCode(DictionaryPage page) {
    return column.getRangeStarts().get(page.getRange()) + page.getOffset();
  }

  private Object value(ByteStrings keys, int index) {
    return KeyValues.of(column.getType(), keys.data(), keys.start(index), keys.end(index));
  }
}
