package io.dowser.primitives.eqclass;

import io.dowser.avro.EquivalenceClasses;
import io.dowser.kernel.Packed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

  /** Returns the label of each row of a record. */
  static long[] rowLabels(EquivalenceClasses record) {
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
