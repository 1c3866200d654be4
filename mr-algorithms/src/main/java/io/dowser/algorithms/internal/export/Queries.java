package io.dowser.algorithms.internal.export;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rules.Orders;
import io.dowser.algorithms.internal.rules.RuleColumns;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Standard SQL that returns a rule's violations as {@code check} counts them: for a key or an FD a
 * row for each group, with its rows to delete; for any other rule a row for each ordered pair.
 *
 * @param table the table, as SQL
 * @param spelling gives a column as SQL
 */
record Queries(String table, Nulls nulls, Function<String, String> spelling) {
  /** Returns a name in quotes. One that has a control character takes the standard's escapes. */
  static String identifier(String name) {
    IntPredicate hidden = c -> Character.isISOControl(c) || Messages.movesText(c);
    String doubled = name.replace("\"", "\"\"");
    if (name.chars().noneMatch(hidden)) {
      return '"' + doubled + '"';
    }
    return doubled
        .chars()
        .mapToObj(
            c ->
                hidden.test(c) || c == '\\'
                    ? "\\" + HexFormat.of().toHexDigits((char) c)
                    : String.valueOf((char) c))
        .collect(Collectors.joining("", "U&\"", "\""));
  }

  /** Returns one query, or for "A orders B" one for each half. */
  List<String> of(Dependency rule) {
    if (rule instanceof Dependency.ListOd od) {
      return List.of(groups(Orders.fd(od)), pairs(denial(Orders.compatibility(od))));
    }
    if (rule instanceof Dependency.Fd fd) {
      return List.of(groups(fd));
    }
    if (rule instanceof Dependency.Ucc ucc) {
      return List.of(
          "SELECT %sCOUNT(*) - 1 AS %s FROM %s%s%s HAVING COUNT(*) > 1"
              .formatted(
                  leading(ucc.columns()),
                  alias("violations", rule),
                  table,
                  where(ucc.columns()),
                  groupBy(ucc.columns())));
    }
    return List.of(pairs(rule instanceof Dependency.Od od ? denial(od) : (Dependency.Dc) rule));
  }

  String list(List<Column> columns) {
    return columns.stream().map(this::column).collect(Collectors.joining(", "));
  }

  /** Returns the condition that no column is null. */
  String present(List<Column> columns) {
    return columns.stream()
        .map(column -> column(column) + " IS NOT NULL")
        .collect(Collectors.joining(" AND "));
  }

  private String groups(Dependency.Fd fd) {
    String rows = alias("value_rows", fd);
    // Nulls that equal nothing are as many values of one row each.
    String kept =
        nulls == Nulls.EQUAL
            ? rows
            : "CASE WHEN %s IS NULL THEN 1 ELSE %s END".formatted(column(fd.rhs()), rows);
    List<Column> both = Stream.concat(fd.lhs().stream(), Stream.of(fd.rhs())).toList();
    String values =
        "SELECT %sCOUNT(*) AS %s FROM %s%s%s"
            .formatted(leading(both), rows, table, where(fd.lhs()), groupBy(both));
    return "SELECT %1$sSUM(%2$s) - MAX(%3$s) AS %4$s FROM (%5$s) g%6$s HAVING SUM(%2$s) > MAX(%3$s)"
        .formatted(
            leading(fd.lhs()), rows, kept, alias("violations", fd), values, groupBy(fd.lhs()));
  }

  private String pairs(Dependency.Dc dc) {
    List<Column> columns = RuleColumns.of(dc).stream().map(Column::named).toList();
    List<String> conditions =
        new ArrayList<>(dc.conditions().stream().map(this::condition).toList());
    if (RuleColumns.isOnOneRow(dc)) {
      String row = OptionText.of(RuleColumns.cells(dc).findFirst().orElseThrow().row());
      return "SELECT %s.* FROM %s %s WHERE %s"
          .formatted(row, table, row, String.join(" AND ", conditions));
    }
    List<String> shown = new ArrayList<>();
    for (String row : List.of("t", "s")) {
      columns.forEach(
          column ->
              shown.add(
                  row + "." + column(column) + " AS " + spelling.apply(row + "." + column.name())));
    }
    String source = table;
    if (dc.conditions().stream().noneMatch(this::needsTwoRows)) {
      // Rows that tie in this order are alike in all that the rule reads, so both copies agree.
      String number = alias("row_id", dc);
      source =
          "(SELECT %sROW_NUMBER() OVER (%s) AS %s FROM %s)"
              .formatted(
                  leading(columns),
                  columns.isEmpty() ? "" : "ORDER BY " + list(columns),
                  number,
                  table);
      conditions.add("t." + number + " <> s." + number);
    }
    return "SELECT %1$s FROM %2$s t JOIN %2$s s ON %3$s"
        .formatted(
            shown.isEmpty() ? "1" : String.join(", ", shown),
            source,
            String.join(" AND ", conditions));
  }

  /** Tells whether no row can meet a predicate with itself. */
  private boolean needsTwoRows(Condition condition) {
    return ((Condition.RowCell) condition.left())
            .column()
            .equals(((Condition.RowCell) condition.right()).column())
        && switch (condition.operator()) {
          case LESS, GREATER -> true;
          case UNEQUAL -> nulls == Nulls.EQUAL;
          default -> false;
        };
  }

  private String condition(Condition condition) {
    String form =
        nulls == Nulls.EQUAL
            ? switch (condition.operator()) {
              case EQUAL -> "%1$s IS NOT DISTINCT FROM %2$s";
              case UNEQUAL -> "%1$s IS DISTINCT FROM %2$s";
              case LESS -> "(%1$s < %2$s OR %1$s IS NULL AND %2$s IS NOT NULL)";
              case GREATER -> "(%1$s > %2$s OR %2$s IS NULL AND %1$s IS NOT NULL)";
              case AT_MOST -> "(%1$s <= %2$s OR %1$s IS NULL)";
              case AT_LEAST -> "(%1$s >= %2$s OR %2$s IS NULL)";
            }
            : condition.operator() == Condition.Operator.UNEQUAL
                ? "(%1$s <> %2$s OR %1$s IS NULL OR %2$s IS NULL)"
                : "%1$s " + condition.operator().symbol() + " %2$s";
    return form.formatted(cell(condition.left()), cell(condition.right()));
  }

  private static Dependency.Dc denial(Dependency.Od od) {
    List<Condition> conditions =
        new ArrayList<>(
            od.context().stream()
                .map(column -> compare(column, Condition.Operator.EQUAL))
                .toList());
    conditions.add(compare(od.left(), Condition.Operator.LESS));
    conditions.add(
        compare(
            od.right(),
            od.direction() == Dependency.Direction.SAME
                ? Condition.Operator.GREATER
                : Condition.Operator.LESS));
    return new Dependency.Dc(conditions);
  }

  private static Condition compare(Column column, Condition.Operator operator) {
    return new Condition(
        new Condition.RowCell(Condition.Row.T, column),
        operator,
        new Condition.RowCell(Condition.Row.S, column));
  }

  /** Returns a name for a computed column that none of a rule's columns has, in any letter case. */
  private static String alias(String wanted, Dependency rule) {
    return RuleColumns.of(rule).stream().anyMatch(wanted::equalsIgnoreCase)
        ? alias(wanted + "_", rule)
        : wanted;
  }

  private String cell(Condition.Operand operand) {
    Condition.RowCell cell = (Condition.RowCell) operand;
    return OptionText.of(cell.row()) + "." + column(cell.column());
  }

  private String column(Column column) {
    return spelling.apply(column.name());
  }

  private String leading(List<Column> columns) {
    return columns.isEmpty() ? "" : list(columns) + ", ";
  }

  private String where(List<Column> side) {
    return nulls == Nulls.EQUAL || side.isEmpty() ? "" : " WHERE " + present(side);
  }

  private String groupBy(List<Column> columns) {
    return columns.isEmpty() ? "" : " GROUP BY " + list(columns);
  }
}
