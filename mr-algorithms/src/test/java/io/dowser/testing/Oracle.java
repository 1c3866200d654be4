package io.dowser.testing;

import io.dowser.algorithms.Command;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the rules of a table from their definitions, pair by pair. It shares no code with Dowser.
 */
public final class Oracle {
  private final TestTable table;
  private final boolean nullsDistinct;
  private final int maxSize;

  public Oracle(TestTable table, boolean nullsDistinct, int maxSize) {
    this.table = table;
    this.nullsDistinct = nullsDistinct;
    this.maxSize = maxSize;
  }

  /** Returns the lines that a command prints, in order. */
  public List<String> rules(Command command) {
    return switch (command) {
      case UCC -> uccs();
      case FD -> fds();
      case OD -> Stream.concat(fds().stream(), compatibilities().stream()).toList();
      case DC -> new DenialOracle(table, nullsDistinct, maxSize, false).rules();
      default -> throw new IllegalArgumentException(command + " prints no rules");
    };
  }

  private List<String> uccs() {
    List<String> rules = new ArrayList<>();
    for (List<Integer> side : sides()) {
      if (isMinimal(side, (t, s) -> true)) {
        rules.add("unique " + names(side));
      }
    }
    return rules;
  }

  private List<String> fds() {
    List<String> rules = new ArrayList<>();
    for (List<Integer> side : sides()) {
      for (int right = 0; right < table.columns(); right++) {
        if (!side.contains(right) && isMinimal(side, differsOn(right))) {
          rules.add(names(side) + " -> " + table.name(right));
        }
      }
    }
    return rules;
  }

  private List<String> compatibilities() {
    List<String> rules = new ArrayList<>();
    for (List<Integer> side : sides()) {
      List<Integer> free =
          IntStream.range(0, table.columns())
              .filter(column -> !holds(side, differsOn(column)))
              .boxed()
              .toList();
      for (int left : free) {
        for (int right : free) {
          for (int sign : left < right ? List.of(1, -1) : List.<Integer>of()) {
            if (isMinimal(
                side, (t, s) -> order(t[left], s[left]) * order(t[right], s[right]) == -sign)) {
              rules.add(
                  names(side)
                      + ": "
                      + table.name(left)
                      + " asc ~ "
                      + table.name(right)
                      + (sign > 0 ? " asc" : " desc"));
            }
          }
        }
      }
    }
    return rules;
  }

  /** Returns 0 where there is no order, as for equal values. */
  private int order(Integer left, Integer right) {
    if (nullsDistinct && (left == null || right == null)) {
      return 0;
    }
    return Integer.signum(
        Comparator.nullsFirst(Comparator.<Integer>naturalOrder()).compare(left, right));
  }

  private BiPredicate<Integer[], Integer[]> differsOn(int column) {
    return (t, s) -> !equal(t[column], s[column]);
  }

  private boolean isMinimal(List<Integer> side, BiPredicate<Integer[], Integer[]> breaks) {
    return holds(side, breaks)
        && side.stream()
            .noneMatch(
                dropped ->
                    holds(
                        side.stream().filter(column -> !column.equals(dropped)).toList(), breaks));
  }

  private boolean holds(List<Integer> side, BiPredicate<Integer[], Integer[]> breaks) {
    List<Integer[]> rows = table.rows();
    for (int t = 0; t < rows.size(); t++) {
      for (int s = 0; s < t; s++) {
        if (agree(side, rows.get(t), rows.get(s)) && breaks.test(rows.get(t), rows.get(s))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean agree(List<Integer> side, Integer[] t, Integer[] s) {
    for (int column : side) {
      if (!equal(t[column], s[column])) {
        return false;
      }
    }
    return true;
  }

  private boolean equal(Integer left, Integer right) {
    return left == null ? right == null && !nullsDistinct : left.equals(right);
  }

  /** Returns all column sets up to the size limit: by size, and then from left to right. */
  private List<List<Integer>> sides() {
    List<List<Integer>> sides = new ArrayList<>(List.of(List.of()));
    for (int i = 0; i < sides.size() && sides.get(i).size() < maxSize; i++) {
      List<Integer> side = sides.get(i);
      for (int next = side.isEmpty() ? 0 : side.get(side.size() - 1) + 1;
          next < table.columns();
          next++) {
        sides.add(Stream.concat(side.stream(), Stream.of(next)).toList());
      }
    }
    return sides;
  }

  private String names(List<Integer> side) {
    return side.stream().map(table::name).toList().toString();
  }
}
