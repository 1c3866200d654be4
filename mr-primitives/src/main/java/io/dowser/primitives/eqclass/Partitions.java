package io.dowser.primitives.eqclass;

import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.RowBlock;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Moves classes between memory and {@link EquivalenceClasses} records. */
public final class Partitions {
  private Partitions() {}

  /** Returns the rows of each class in some records of one column set, in rising order of both. */
  public static List<List<Long>> members(List<EquivalenceClasses> records) {
    Map<Long, List<Long>> byLabel = new HashMap<>();
    for (EquivalenceClasses record : records) {
      long[] labels = rowLabels(record);
      long[] rows = Packed.longs(record.getRows());
      for (int i = 0; i < rows.length; i++) {
        byLabel.computeIfAbsent(labels[i], label -> new ArrayList<>()).add(rows[i]);
      }
    }
    return byLabel.values().stream()
        .map(rows -> rows.stream().sorted().toList())
        .sorted(Comparator.comparing(rows -> rows.get(0)))
        .toList();
  }

  /** Returns the rows of a record, if it has any, with their class's label as their one code. */
  static Optional<RowBlock> labelBlock(EquivalenceClasses record) {
    long[] ids = Packed.longs(record.getRows());
    int[] codes = Arrays.stream(rowLabels(record)).mapToInt(Partitions::labelCode).toArray();
    return ids.length == 0
        ? Optional.empty()
        : Optional.of(
            RowBlocks.gather(ids, new int[][] {codes}, IntStream.range(0, ids.length).toArray()));
  }

  /** Returns a label as a code, which must not be that of null. */
  static int labelCode(long label) {
    return Math.toIntExact(label + 1);
  }

  /** Returns the label of each row of a record. */
  private static long[] rowLabels(EquivalenceClasses record) {
    long[] labels = Packed.longs(record.getLabels());
    int[] sizes = Packed.ints(record.getSizes());
    long[] byRow = new long[Packed.count(record.getRows())];
    for (int i = 0, start = 0; i < sizes.length; start += sizes[i++]) {
      Arrays.fill(byRow, start, start + sizes[i], labels[i]);
    }
    return byRow;
  }

  /** Returns a whole partition, whose rows are their own ids, as one record. */
  static EquivalenceClasses toRecord(int set, Classes classes) {
    int[] labels = new int[classes.count()];
    int[] sizes = new int[classes.count()];
    for (int i = 0; i < sizes.length; i++) {
      labels[i] = classes.rows()[classes.start(i)];
      sizes[i] = classes.end(i) - classes.start(i);
    }
    return new EquivalenceClasses(
        set, Packed.of(labels), Packed.of(sizes), Packed.of(classes.rows(), classes.size()));
  }
}
