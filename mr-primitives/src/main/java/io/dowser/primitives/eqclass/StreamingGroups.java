package io.dowser.primitives.eqclass;

import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.LargeClass;
import io.dowser.avro.RowBlock;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.internal.Groups;
import io.dowser.kernel.internal.TupleIndex;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Groups rows by all their columns as they stream past. It holds each key once, and no class. */
final class StreamingGroups {
  private final TupleIndex keys;
  private long[] firstRows = new long[16];
  private long[] sizes = new long[16];
  private long rows;

  StreamingGroups(int columns) {
    keys = new TupleIndex(Math.max(1, (columns + 1) / 2));
  }

  /** Adds rows, and returns the number of each one's key. */
  int[] add(RowBlock block) {
    int words = keys.words();
    long[] tuples = new long[block.getRows() * words];
    for (int column = 0; column < block.getColumns().size(); column++) {
      int[] codes = RowBlocks.column(block, column);
      for (int row = 0; row < codes.length; row++) {
        tuples[row * words + column / 2] |= (long) codes[row] << (column % 2 * Integer.SIZE);
      }
    }
    long[] ids = RowBlocks.rowIds(block);
    int[] numbers = new int[ids.length];
    for (int row = 0; row < ids.length; row++) {
      int key = keys.add(tuples, row * words);
      if (key == sizes.length) {
        sizes = Arrays.copyOf(sizes, 2 * key);
        firstRows = Arrays.copyOf(firstRows, 2 * key);
      }
      if (sizes[key]++ == 0) {
        firstRows[key] = ids[row];
      }
      numbers[row] = key;
    }
    rows += ids.length;
    return numbers;
  }

  /** Returns the rows that the block just added has put into classes of at least two. */
  EquivalenceClasses newMembers(int set, RowBlock block, int[] numbers) {
    long[] ids = RowBlocks.rowIds(block);
    Groups groups = Groups.of(numbers);
    long[] labels = new long[groups.count()];
    int[] counts = new int[groups.count()];
    long[] members = new long[ids.length + groups.count()];
    int classes = 0;
    int end = 0;
    for (int group = 0; group < groups.count(); group++) {
      int[] positions = groups.members(group);
      int key = numbers[positions[0]];
      if (sizes[key] > 1) {
        int start = end;
        if (sizes[key] - positions.length == 1) {
          // The first row came alone in an earlier block, and was held back.
          members[end++] = firstRows[key];
        }
        for (int position : positions) {
          members[end++] = ids[position];
        }
        labels[classes] = firstRows[key];
        counts[classes++] = end - start;
      }
    }
    return new EquivalenceClasses(
        set, Packed.of(labels, classes), Packed.of(counts, classes), Packed.of(members, end));
  }

  long surplus() {
    return rows - keys.size();
  }

  /** Returns the classes with at least n rows, if the key is one column. */
  List<LargeClass> large(long from) {
    return IntStream.range(0, keys.size())
        .filter(key -> sizes[key] >= Math.max(2, from))
        .mapToObj(key -> new LargeClass((int) keys.tuples()[key], sizes[key]))
        .toList();
  }
}
