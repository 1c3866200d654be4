package io.dowser.algorithms.internal.rule;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
import io.dowser.kernel.Nulls;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The parts of SQL from which rules build their queries.
 *
 * @param table the table, as SQL
 * @param others gives the same for any table of the database, by its name
 */
public record Sql(String table, Nulls nulls, ExpressionSql values, Function<String, Sql> others) {
  private static final String FILTERED = "dowser_rows";

  /** Returns a name for a computed column that none of a rule's columns has, in any letter case. */
  public static String alias(String wanted, List<String> names) {
    return names.stream().anyMatch(wanted::equalsIgnoreCase) ? alias(wanted + "_", names) : wanted;
  }

  /** Returns the parts of the SQL on all rows of a table of the database. */
  public Sql other(String name) {
    return others.apply(name);
  }

  public String column(Column column) {
    return name(column.name());
  }

  public String name(String name) {
    return values.name(name);
  }

  public String string(String text) {
    return values.syntax().string(text);
  }

  /** Returns a query for the name and the position of each of the table's columns. */
  public String columns() {
    return switch (values.syntax().dialect()) {
      case DUCKDB -> "SELECT column_name, ROW_NUMBER() OVER () FROM (DESCRIBE " + table + ")";
      // The type of a row leads to its table, found just as any other query finds it.
      case POSTGRES ->
          "SELECT CAST(attname AS TEXT), attnum FROM pg_attribute JOIN pg_type t ON typrelid = attrelid WHERE t.oid = pg_typeof((SELECT dowser_row FROM %s dowser_row LIMIT 0)) AND attnum > 0 AND NOT attisdropped"
              .formatted(table);
      default ->
          throw new UnexportableException(
              "Each engine lists a table's columns in its own way. Dowser knows those of --dialect postgres and duckdb.");
    };
  }

  public String condition(RowCondition condition) {
    return new ConditionSql(values).test(values.resolve(condition));
  }

  /** Returns queries that see only the rows that meet a condition. */
  public List<String> filtered(RowCondition condition, Function<Sql, List<String>> queries) {
    String kept =
        "WITH %s AS (SELECT * FROM %s WHERE %s) ".formatted(FILTERED, table, condition(condition));
    return queries.apply(new Sql(FILTERED, nulls, values, others)).stream()
        .map(kept::concat)
        .toList();
  }

  /**
   * Returns a comparison under the null rule.
   *
   * @param oneColumn whether both sides are cells of one column
   */
  public String compare(String left, Condition.Operator operator, String right, boolean oneColumn) {
    if (nulls == Nulls.DISTINCT) {
      return operator == Condition.Operator.UNEQUAL
          ? "(%1$s <> %2$s OR %1$s IS NULL OR %2$s IS NULL)".formatted(left, right)
          : left + " " + operator.symbol() + " " + right;
    }
    return switch (operator) {
      case EQUAL -> values.syntax().same(left, right, oneColumn);
      case UNEQUAL -> values.syntax().different(left, right);
      case LESS -> "(%1$s < %2$s OR %1$s IS NULL AND %2$s IS NOT NULL)".formatted(left, right);
      case GREATER -> "(%1$s > %2$s OR %2$s IS NULL AND %1$s IS NOT NULL)".formatted(left, right);
      case AT_MOST -> "(%1$s <= %2$s OR %1$s IS NULL)".formatted(left, right);
      case AT_LEAST -> "(%1$s >= %2$s OR %2$s IS NULL)".formatted(left, right);
    };
  }

  /**
   * Returns a query for the ordered pairs (t, s) of two rows that meet one of some clauses.
   *
   * @param needTwoRows whether no row can meet a clause with itself
   */
  public String pairs(List<Column> named, List<List<String>> clauses, boolean needTwoRows) {
    List<Column> columns = named.stream().distinct().toList();
    List<String> shown = new ArrayList<>();
    for (String row : List.of("t.", "s.")) {
      columns.forEach(
          column -> shown.add(row + column(column) + " AS " + name(row + column.name())));
    }
    // Rows that tie in this order are alike in all that the rule reads, so both copies agree.
    String number = alias("row_id", columns.stream().map(Column::name).toList());
    String order = columns.isEmpty() ? values.syntax().anyOrder() : "ORDER BY " + list(columns);
    String source =
        needTwoRows
            ? table
            : "(SELECT %sROW_NUMBER() OVER (%s) AS %s FROM %s)"
                .formatted(leading(columns), order, number, table);
    List<String> twoRows = needTwoRows ? List.of() : List.of("t." + number + " <> s." + number);
    return clauses.stream()
        .map(
            clause ->
                "SELECT %1$s FROM %2$s t JOIN %2$s s ON %3$s"
                    .formatted(
                        shown.isEmpty() ? "1" : String.join(", ", shown),
                        source,
                        Stream.concat(clause.stream(), twoRows.stream())
                            .collect(Collectors.joining(" AND "))))
        .collect(Collectors.joining(" UNION ALL "));
  }

  public String list(List<Column> columns) {
    return columns.stream().distinct().map(this::column).collect(Collectors.joining(", "));
  }

  /** Returns the columns at the start of a select list. */
  public String leading(List<Column> columns) {
    return columns.isEmpty() ? "" : list(columns) + ", ";
  }

  /** Returns the condition that no column is null. */
  public String present(List<Column> columns) {
    return columns.stream()
        .map(column -> column(column) + " IS NOT NULL")
        .collect(Collectors.joining(" AND "));
  }

  /** Returns the clause that keeps the rows which can agree with others on some columns. */
  public String where(List<Column> side) {
    return nulls == Nulls.EQUAL || side.isEmpty() ? "" : " WHERE " + present(side);
  }

  public String groupBy(List<Column> columns) {
    return columns.isEmpty() ? "" : " GROUP BY " + list(columns);
  }
}
