package io.dowser.testing;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the violations of one rule from its definition, row by row and pair by pair. */
public final class ViolationOracle {
  /**
   * What breaks a rule.
   *
   * @param partners for each offending row, the first row that it conflicts with, or of its group's
   *     majority
   */
  public record Violations(long count, long base, NavigableMap<Integer, Integer> partners) {
    public double error() {
      return (double) count / Math.max(1, base);
    }
  }

  /** The outcome of comparing with a null that has no order. */
  private static final int NO_ORDER = 2;

  private final List<Integer[]> rows;
  private final boolean nullsDistinct;

  public ViolationOracle(TestTable table, boolean nullsDistinct) {
    this.rows = table.rows();
    this.nullsDistinct = nullsDistinct;
  }

  /** Tells whether a rule is a denial constraint that names only t, or only s. */
  public static boolean isOnOneRow(Dependency rule) {
    return rule instanceof Dependency.Dc dc
        && dc.conditions().stream()
                .flatMap(each -> Stream.of(each.left(), each.right()))
                .flatMap(
                    operand ->
                        operand instanceof Condition.RowCell cell
                            ? Stream.of(cell.row())
                            : Stream.empty())
                .distinct()
                .count()
            == 1;
  }

  public Violations of(Dependency rule) {
    if (rule instanceof Dependency.Ucc ucc) {
      return deletions(ucc.columns(), (t, s) -> false);
    }
    if (rule instanceof Dependency.Fd fd) {
      return deletions(fd.lhs(), (t, s) -> compare(fd.rhs(), t, s) == 0);
    }
    NavigableMap<Integer, Integer> partners = new TreeMap<>();
    long count = 0;
    for (int t = 0; t < rows.size(); t++) {
      for (int s = 0; s < rows.size(); s++) {
        if (t != s && breaks(rule, t, s)) {
          count++;
          partners.putIfAbsent(t, s);
        }
      }
    }
    return new Violations(count, rows.size() * (rows.size() - 1L), partners);
  }

  private Violations deletions(List<Column> side, BiPredicate<Integer, Integer> sameValue) {
    NavigableMap<Integer, Integer> partners = new TreeMap<>();
    for (int index = 0; index < rows.size(); index++) {
      int row = index;
      List<Integer> group =
          IntStream.range(0, rows.size())
              .filter(other -> other == row || agree(side, row, other))
              .boxed()
              .toList();
      int keeper =
          Collections.min(
              group,
              Comparator.comparingLong(
                  one ->
                      -group.stream()
                          .filter(other -> other.equals(one) || sameValue.test(one, other))
                          .count()));
      if (row != keeper && !sameValue.test(row, keeper)) {
        partners.put(row, keeper);
      }
    }
    return new Violations(partners.size(), rows.size(), partners);
  }

  private boolean breaks(Dependency rule, int t, int s) {
    if (rule instanceof Dependency.Od od) {
      return agree(od.context(), t, s)
          && compare(od.left(), t, s) == -1
          && compare(od.right(), t, s) == (od.direction() == Dependency.Direction.SAME ? 1 : -1);
    }
    if (rule instanceof Dependency.ListOd od) {
      int left = compare(od.lhs(), t, s);
      int right = compare(od.rhs(), t, s);
      return (left == -1 && right == 1) || (left == 0 && right > 0);
    }
    return ((Dependency.Dc) rule)
        .conditions().stream()
            .allMatch(
                condition -> {
                  int order =
                      compare(value(condition.left(), t, s), value(condition.right(), t, s));
                  String symbol = condition.operator().symbol();
                  return symbol.equals("!=")
                      ? order != 0
                      : order != NO_ORDER
                          && symbol.contains(order == 0 ? "=" : order < 0 ? "<" : ">");
                });
  }

  private boolean agree(List<Column> columns, int t, int s) {
    return columns.stream().allMatch(column -> compare(column, t, s) == 0);
  }

  private int compare(List<Dependency.SortKey> keys, int t, int s) {
    return keys.stream()
        .mapToInt(
            key -> key.descending() ? compare(key.column(), s, t) : compare(key.column(), t, s))
        .filter(order -> order != 0)
        .findFirst()
        .orElse(0);
  }

  private int compare(Column column, int t, int s) {
    return compare(cell(column, t), cell(column, s));
  }

  private int compare(Double left, Double right) {
    if (nullsDistinct && (left == null || right == null)) {
      return NO_ORDER;
    }
    return Integer.signum(
        Comparator.nullsFirst(Comparator.<Double>naturalOrder()).compare(left, right));
  }

  private Double value(Condition.Operand operand, int t, int s) {
    if (operand instanceof Condition.RowCell cell) {
      return cell(cell.column(), cell.row() == Condition.Row.T ? t : s);
    }
    return Optional.ofNullable(((Condition.Constant) operand).text())
        .map(Double::valueOf)
        .orElse(null);
  }

  private Double cell(Column column, int row) {
    return Optional.ofNullable(rows.get(row)[Integer.parseInt(column.name().substring(1))])
        .map(Integer::doubleValue)
        .orElse(null);
  }
}
