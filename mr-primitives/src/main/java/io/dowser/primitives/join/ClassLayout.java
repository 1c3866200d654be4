package io.dowser.primitives.join;

import io.dowser.avro.ClassCells;
import io.dowser.avro.ClassCount;
import io.dowser.avro.ClassJoinRequest;
import io.dowser.avro.LargeClass;
import io.dowser.kernel.internal.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongFunction;

/**
 * Says which cells get the rows of each class, in a join within the classes of some columns.
 *
 * <p>This is Dis-Dedup+ of Chu, Ilyas and Koutris. With k workers and W pairs in all, a class with
 * more than W/k pairs gets a triangle of its own, sized by its share. Those with more than W/(3k ln
 * k) are dealt out in turn by size. The rest are hashed, each class whole.
 */
final class ClassLayout {
  private record Sized(int column, LargeClass of) {}

  private ClassLayout() {}

  /** Returns the rows from which a class must not be hashed, for balance or for memory. */
  static long largeFrom(long pairs, int workers, int groupRows) {
    double threshold = pairs / (3 * workers * Math.max(1, Math.log(workers)));
    return Math.max(2, Math.min((long) Math.sqrt(2 * threshold), groupRows / 4));
  }

  /**
   * Lays a join out.
   *
   * @param counts genEQClass's counts with their large classes, each set's id being its one column
   * @param layouts gives the layout of a large class, by its rows
   */
  static ClassJoinRequest of(
      List<Integer> columns,
      List<ClassCount> counts,
      int buckets,
      LongFunction<JoinLayout> layouts) {
    List<Sized> large =
        counts.stream()
            .filter(count -> columns.contains(count.getSet()))
            .flatMap(
                count -> count.getLarge().stream().map(each -> new Sized(count.getSet(), each)))
            .sorted(Comparator.comparingLong(sized -> -sized.of().getSize()))
            .toList();
    List<ClassCells> cells = new ArrayList<>();
    long next = 0;
    for (Sized sized : large) {
      JoinLayout layout = layouts.apply(sized.of().getSize());
      cells.add(new ClassCells(sized.column(), sized.of().getCode(), layout.toRecord(), next));
      next += layout.cellCount();
    }
    return new ClassJoinRequest(columns, cells, buckets, next);
  }

  /** Returns the side of a class's triangle: it has a cell for each k-th of all pairs. */
  static int side(long rows, long pairs, int workers, int groupRows) {
    return JoinLayout.side(
        (int) ((double) Numbers.pairs(rows) * workers / pairs + 0.5), rows, groupRows);
  }
}
