package io.dowser.algorithms.internal.counting;

import io.dowser.avro.internal.ColumnRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Gathers the columns that rules on pairs need, and numbers them as they come. */
final class PairColumns implements PairLayout {
  private final Map<ColumnRequest, Integer> positions = new LinkedHashMap<>();
  private final Set<Integer> crossed = new TreeSet<>();

  @Override
  public int position(ColumnRequest column) {
    return positions.computeIfAbsent(column, unused -> positions.size());
  }

  @Override
  public int shared(ColumnRequest column) {
    crossed.add(position(column));
    return position(column);
  }

  List<ColumnRequest> all() {
    return List.copyOf(positions.keySet());
  }

  /** Returns the positions of those that are compared with other ones. */
  int[] crossed() {
    return crossed.stream().mapToInt(Integer::intValue).toArray();
  }
}
