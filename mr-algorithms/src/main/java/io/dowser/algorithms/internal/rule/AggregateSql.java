package io.dowser.algorithms.internal.rule;

import io.dowser.InputException;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Aggregates;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the query for the groups whose aggregates fail a test. Subqueries give each row's values
 * and then each group's aggregates, so the test itself is one on columns.
 *
 * <p>Where decimals have 38 digits, a deviation and an aggregate of quotients are doubles with a
 * bound on their error. If the verdict differs within that, the query stops with an error.
 */
public final class AggregateSql {
  private static final int MOST_INEXACT = 3;

  /** A column of the groups. An inexact one has two more, with its least and its greatest value. */
  private record Output(String name, Optional<CellFormat> type, String source, boolean isInexact) {}

  private final Sql sql;
  private final SqlSyntax syntax;
  private final List<Column> keys;
  private final List<Output> outputs;
  private final Map<List<Object>, Expression> known = new HashMap<>();
  private final List<String> ofRows = new ArrayList<>();
  private final List<String> ranks = new ArrayList<>();
  private final List<String> ofGroups = new ArrayList<>();
  private final List<String> subqueries = new ArrayList<>();

  /** Takes the columns by which rows are grouped. It writes one query. */
  public AggregateSql(Sql sql, List<Column> keys) {
    this(sql, keys, new ArrayList<>());
  }

  private AggregateSql(Sql sql, List<Column> keys, List<Output> outputs) {
    this.sql = sql;
    this.syntax = sql.values().syntax();
    this.keys = keys;
    this.outputs = outputs;
  }

  public String failing(RowCondition test) {
    Expression onColumns = onColumns(sql.values().resolve(test), false);
    List<Output> inexact = outputs.stream().filter(Output::isInexact).toList();
    if (inexact.size() > MOST_INEXACT) {
      throw new UnexportableException(
          "This engine computes too many of its aggregates inexactly. Split it into several rules.");
    }
    List<String> tests = new ArrayList<>(List.of(holds(onColumns)));
    for (int corner = 0; corner < 1 << inexact.size() && !inexact.isEmpty(); corner++) {
      Expression moved = onColumns;
      for (int i = 0; i < inexact.size(); i++) {
        moved = renamed(moved, inexact.get(i).name(), (corner >> i & 1) == 0 ? "_least" : "_most");
      }
      tests.add(holds(moved));
    }
    return "SELECT * FROM (%s) g%s WHERE %s"
        .formatted(
            groups(),
            String.join("", subqueries),
            inexact.isEmpty()
                ? "NOT " + tests.get(0)
                : "CASE WHEN %s THEN 0 WHEN %s THEN %s ELSE 1 END = 1"
                    .formatted(
                        String.join(" AND ", tests),
                        String.join(" OR ", tests),
                        syntax.failure("a close comparison")));
  }

  private String holds(Expression test) {
    ExpressionSql values =
        sql.values()
            .with(
                name ->
                    output(name)
                        .map(Output::type)
                        .orElseGet(() -> sql.values().types().apply(name)));
    try {
      return "COALESCE(" + new ConditionSql(values).test(test) + ", FALSE)";
    } catch (InputException e) {
      String message = String.valueOf(e.getMessage());
      for (Output output : outputs) {
        message = message.replace(output.name(), output.source());
      }
      throw new InputException(message, e);
    }
  }

  private Optional<Output> output(String name) {
    return outputs.stream()
        .filter(each -> name.matches(each.name() + "(_least|_most)?"))
        .findFirst();
  }

  private String groups() {
    String rows =
        "SELECT %s FROM %s"
            .formatted(
                ofRows.isEmpty() && keys.isEmpty() ? "1 AS one" : selected(ofRows), sql.table());
    String ranked =
        ranks.isEmpty()
            ? rows
            : "SELECT r.*, %s FROM (%s) r".formatted(String.join(", ", ranks), rows);
    return "SELECT %s FROM (%s) v%s"
        .formatted(
            ofGroups.isEmpty() ? selected(List.of("COUNT(*) AS dowser_rows")) : selected(ofGroups),
            ranked,
            sql.groupBy(keys));
  }

  private String selected(List<String> more) {
    return Stream.concat(keys.stream().map(sql::column), more.stream())
        .collect(Collectors.joining(", "));
  }

  /** Returns an expression with a column in place of each aggregate. */
  private Expression onColumns(Expression node, boolean asNumber) {
    if (node.is(Operation.SUBQUERY)) {
      Sql other = sql.other(node.operand(0).text());
      String table =
          node.operands().size() < 3
              ? other.table()
              : "(SELECT * FROM %s WHERE %s) w"
                  .formatted(other.table(), new ConditionSql(other.values()).test(node.operand(2)));
      AggregateSql inner =
          new AggregateSql(
              new Sql(table, other.nulls(), other.values(), other.others()), List.of(), outputs);
      Expression value = inner.aggregate(node.operand(1), false);
      subqueries.add(" CROSS JOIN (%s) s%s".formatted(inner.groups(), subqueries.size()));
      return value;
    }
    if (node.isAggregate()) {
      return known.computeIfAbsent(
          List.of(node.text(), asNumber), key -> aggregate(node, asNumber));
    }
    // Text is cast before its least value, say, is taken, if it is not compared with other text.
    boolean onText =
        node.operands().stream().allMatch(each -> each.is(Operation.STRING) || isText(each));
    boolean numeric =
        node.computes()
            || node.takes(0, ColumnType.NUMBER)
            || (node.is(Operation.CASE) && asNumber)
            || ((node.orders() || node.is(Operation.BETWEEN)) && !onText);
    return new Expression(
        node.operation(),
        node.text(),
        node.operands().stream().map(each -> onColumns(each, numeric)).toList(),
        node.position(),
        node.depth());
  }

  private boolean isText(Expression value) {
    return value.picks() ? isText(value.operand(0)) : sql.values().type(value) == ColumnType.TEXT;
  }

  private Expression aggregate(Expression call, boolean asNumber) {
    if (call.operands().isEmpty()) {
      return exact("COUNT(*)", call);
    }
    Expression operand = call.operand(0);
    ConditionSql rows = new ConditionSql(sql.values());
    boolean isNumber =
        Aggregates.adds(call.operation())
            || rows.values().isComputed(operand)
            || (call.picks() && asNumber && isText(operand));
    ArithmeticSql.Decimal number = isNumber ? rows.decimal(operand) : null;
    String value = "dowser_value_" + ofRows.size();
    ofRows.add((number == null ? rows.values().value(operand) : number.sql()) + " AS " + value);
    boolean isExact = number == null || number.isExact();
    String count = "COUNT(" + value + ")";
    String computed =
        switch (call.operation()) {
          case COUNT_DISTINCT -> "COUNT(DISTINCT " + value + ")";
          case QUANTILE -> quantile(value, call.operand(1));
          case STDDEV -> syntax.deviation(value);
          case AVG -> "SUM(" + value + ")";
          default -> call.operation() + "(" + value + ")";
        };
    if (call.is(Operation.COUNT_DISTINCT) && !isExact) {
      throw new UnexportableException("This engine cannot tell which quotients are equal.");
    }
    Expression column;
    if (call.is(Operation.STDDEV) && syntax.hasShortDecimals()) {
      column =
          inexact(
              computed,
              "MIN(%1$s) = MAX(%1$s)".formatted(value),
              "1E-9 * %s + 1E-14 * MAX(ABS(%s))".formatted(computed, value),
              call);
    } else if (!isExact && !call.is(Operation.COUNT)) {
      // Doubles hold whole numbers, halves and the like exactly.
      column =
          inexact(
              computed,
              "MAX(ABS(%1$s * 1024 - ROUND(%1$s * 1024))) = 0 AND MAX(ABS(%1$s)) * %2$s < 1E12"
                  .formatted(value, count),
              "1E-10 * %s(ABS(%s))".formatted(call.picks() ? "MAX" : "SUM", value),
              call);
    } else {
      column =
          call.picks() && !isNumber
              ? add(computed, sql.values().format(operand), call, false)
              : exact(computed, call);
    }
    return call.is(Operation.AVG)
        ? Expression.of(Operation.DIVIDE, call.position(), List.of(column, exact(count, call)))
        : column;
  }

  /** An engine's own PERCENTILE_DISC takes its share as a double, and so 7% of 100 for 8. */
  private String quantile(String value, Expression share) {
    String partition = keys.isEmpty() ? "" : "PARTITION BY " + sql.list(keys);
    ranks.add(
        "COUNT(%1$s) OVER (%2$s ORDER BY %1$s) AS %1$s_rank, COUNT(%1$s) OVER (%2$s) AS %1$s_count"
            .formatted(value, partition));
    return "MIN(CASE WHEN %1$s_rank >= %2$s * %1$s_count THEN %1$s END)"
        .formatted(value, sql.values().number(share.text()));
  }

  private Expression exact(String number, Expression call) {
    return add(number, Optional.of(CellFormats.NUMBER), call, false);
  }

  private Expression inexact(String number, String isExact, String error, Expression call) {
    Expression column =
        add(
            "CASE WHEN %s THEN %2$s ELSE ROUND(%2$s, 9) END".formatted(isExact, number),
            Optional.of(CellFormats.NUMBER),
            call,
            true);
    String bound = "CASE WHEN %s THEN 0 ELSE %s END".formatted(isExact, error);
    ofGroups.add(
        "%1$s - %2$s AS %3$s, %1$s + %2$s AS %4$s"
            .formatted(
                number,
                bound,
                sql.name(column.text() + "_least"),
                sql.name(column.text() + "_most")));
    return column;
  }

  private Expression add(
      String computed, Optional<CellFormat> type, Expression call, boolean isInexact) {
    String name =
        Sql.alias(
            "aggregate_"
                + (outputs.size() + 1)
                + "_"
                + OptionText.of(call.operation()).replace('-', '_'),
            keys.stream().map(Column::name).toList());
    outputs.add(
        new Output(
            name,
            type,
            call.columns()
                .findFirst()
                .map(each -> Column.named(each.text()).toString())
                .orElse(call.text()),
            isInexact));
    ofGroups.add(computed + " AS " + sql.name(name));
    return new Expression(Operation.COLUMN, name, List.of(), call.position(), 0);
  }

  private static Expression renamed(Expression node, String column, String suffix) {
    return new Expression(
        node.operation(),
        node.is(Operation.COLUMN) && node.text().equals(column) ? column + suffix : node.text(),
        node.operands().stream().map(each -> renamed(each, column, suffix)).toList(),
        node.position(),
        node.depth());
  }
}
