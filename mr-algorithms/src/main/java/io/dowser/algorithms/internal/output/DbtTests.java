package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.rule.ExpressionSql;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.UnexportableException;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
import io.dowser.avro.internal.Operation;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the dbt test whose verdict on a rule is that of {@code check}. */
final class DbtTests {
  /**
   * One test.
   *
   * @param column the column under which it stands, if it is no test of the model
   * @param arguments lines of YAML, as is the config
   */
  record Test(@Nullable String column, String macro, List<String> arguments, List<String> config) {}

  private static final String EXPRESSION = "dbt_utils.expression_is_true";

  private final RuleSql own;
  private final Sql sql;

  /** Gives dbt's reference to the model of a table. */
  private final UnaryOperator<String> refs;

  DbtTests(RuleSql own, UnaryOperator<String> refs) {
    this.own = own;
    this.sql = own.sql();
    this.refs = refs;
  }

  /** Returns the tests of the rule. Only one that nothing can break has none. */
  List<Test> all() {
    Rule rule = own.rule();
    BigDecimal allowance = rule.allowance().orElse(BigDecimal.ZERO);
    String where = rule.where().map(sql::condition).orElse("");
    if (rule.rowBounds().isPresent()) {
      return List.of(rowCount(rule.rowBounds().get(), allowance, where));
    }
    // dbt may paste a test's config into a Jinja string, where a backslash would begin an escape.
    boolean isPlain =
        allowance.signum() == 0
            && own.fields().isEmpty()
            && !(where + sql.list(rule.columns())).contains("\\")
            && !where.contains("{");
    List<Test> tests =
        (isPlain ? own(rule, where) : Optional.<Test>empty())
            .map(List::of)
            .orElseGet(
                () ->
                    own.queries().stream()
                        .map(query -> expression(holds(rule, query, allowance), ""))
                        .toList());
    if (rule.groups().filter(List::isEmpty).isPresent()) {
      // dbt tests rows, so an empty model would pass. No check passes on an empty table.
      return Stream.concat(
              tests.stream(),
              Stream.of(rowCount(new Rule.Bounds(1, Long.MAX_VALUE), BigDecimal.ZERO, "")))
          .toList();
    }
    return rule.isPrimary()
        ? Stream.concat(tests.stream(), rule.columns().stream().distinct().map(this::notNull))
            .toList()
        : tests;
  }

  /** Returns the test that dbt has for a rule that allows no violation. */
  private Optional<Test> own(Rule rule, String where) {
    return rule.isKey()
        ? key(rule, where)
        : rule.reference()
            .flatMap(reference -> relationships(reference, where))
            .or(
                () ->
                    rule.test()
                        .filter(unused -> rule.measurement().isAboutRows())
                        .flatMap(test -> onRow(test, where)));
  }

  private Test notNull(Column column) {
    if (!own.fields().isEmpty()) {
      String nulls = "SELECT 1 FROM %s WHERE %s IS NULL".formatted(sql.table(), sql.column(column));
      return expression("NOT EXISTS (" + own.complete(nulls) + ")", "");
    }
    return adapterCanQuote(column.name())
        ? new Test(column.name(), "not_null", List.of(), List.of())
        : expression(sql.present(List.of(column)), "");
  }

  private Optional<Test> relationships(Rule.Reference reference, String where) {
    String column = reference.columns().get(0).name();
    Column field = reference.parentColumns().get(0);
    if (reference.columns().size() > 1
        || !reference.comparesByValue(sql)
        || !Stream.of(column, field.name(), reference.parent())
            .allMatch(DbtTests::adapterCanQuote)) {
      return Optional.empty();
    }
    List<String> arguments =
        List.of(
            "to: " + Messages.quoted(refs.apply(reference.parent())),
            "field: " + Messages.quoted(sql.column(field)));
    return Optional.of(new Test(column, "relationships", arguments, config(where)));
  }

  private Optional<Test> key(Rule rule, String where) {
    List<Column> side = rule.grouping().orElseThrow().side().stream().distinct().toList();
    if (side.isEmpty()) {
      return Optional.empty();
    }
    // A primary key has no nulls, so the null rule makes no difference to it.
    boolean distinct = sql.nulls() == Nulls.DISTINCT || rule.isPrimary();
    if (distinct && side.size() == 1 && adapterCanQuote(side.get(0).name())) {
      return Optional.of(new Test(side.get(0).name(), "unique", List.of(), config(where)));
    }
    String kept =
        !distinct || rule.isPrimary()
            ? where
            : (where.isEmpty() ? "" : "(" + where + ") AND ") + sql.present(side);
    return Optional.of(
        new Test(
            null,
            "dbt_utils.unique_combination_of_columns",
            List.of("combination_of_columns: " + list(side.stream().map(sql::column).toList())),
            config(kept)));
  }

  private Optional<Test> onRow(RowCondition condition, String where) {
    Expression root = condition.root();
    boolean notNull = root.is(Operation.NOT) && root.operand(0).is(Operation.IS_NULL);
    Expression test = notNull ? root.operand(0) : root;
    String column = test.operand(0).text();
    ExpressionSql values = sql.values();
    boolean isOwn = test.comparesColumnWithConstants() && adapterCanQuote(column);
    if (isOwn && notNull) {
      return Optional.of(new Test(column, "not_null", List.of(), config(where)));
    }
    if (isOwn && test.is(Operation.IN) && values.comparesAsItStands(test)) {
      return Optional.of(
          new Test(
              column,
              "accepted_values",
              List.of("values: " + list(values.constants(test)), "quote: false"),
              config(where)));
    }
    if (isOwn
        && (test.orders() || test.is(Operation.BETWEEN))
        && !values.isText(column)
        && values.comparesAsItStands(test)) {
      List<String> bounds = values.constants(test).stream().map(Messages::quoted).toList();
      boolean isUpper = test.is(Operation.LESS) || test.is(Operation.AT_MOST);
      List<String> arguments =
          test.is(Operation.BETWEEN)
              ? List.of("min_value: " + bounds.get(0), "max_value: " + bounds.get(1))
              : List.of(
                  (isUpper ? "max_value: " : "min_value: ") + bounds.get(0),
                  "inclusive: " + (test.is(Operation.AT_MOST) || test.is(Operation.AT_LEAST)));
      return Optional.of(new Test(column, "dbt_utils.accepted_range", arguments, config(where)));
    }
    return Optional.of(expression(sql.condition(condition), where));
  }

  /** Every row fails this test, and dbt judges their number. So an empty model can fail too. */
  private Test rowCount(Rule.Bounds bounds, BigDecimal allowance, String where) {
    if (where.contains("{")
        || where.contains("\\")
        || (!where.isEmpty() && !own.fields().isEmpty())) {
      throw new UnexportableException(
          "The SQL of its 'where' has a brace, a backslash or a nested field, which dbt cannot take in a row count.");
    }
    // An allowance is a share of the rows that there are, or of one if there are none.
    long min = bounds.min();
    long max = bounds.max();
    boolean allowsAll = allowance.compareTo(BigDecimal.ONE) == 0;
    BigDecimal fewest =
        allowsAll && min == 1
            ? BigDecimal.ZERO
            : BigDecimal.valueOf(min)
                .divide(BigDecimal.ONE.add(allowance), 0, RoundingMode.CEILING);
    String wrong =
        max == Long.MAX_VALUE || allowsAll
            ? "< " + fewest
            : "not between "
                + fewest
                + " and "
                + BigDecimal.valueOf(max)
                    .divide(BigDecimal.ONE.subtract(allowance), 0, RoundingMode.FLOOR);
    List<String> config = new ArrayList<>(config(where));
    Stream.of("error_if: ", "warn_if: ").forEach(key -> config.add(key + Messages.quoted(wrong)));
    return new Test(null, EXPRESSION, List.of("expression: \"1 = 0\""), config);
  }

  /** Returns SQL that is true if a query finds no more violations than a rule allows. */
  private String holds(Rule rule, String query, BigDecimal allowance) {
    if (allowance.signum() == 0) {
      return "NOT EXISTS (" + query + ")";
    }
    if (rule.measurement().countsRowsOfPairs()) {
      throw new UnexportableException(
          "Its query returns pairs of rows, and its allowance is a share of the rows.");
    }
    String found =
        rule.isGrouping()
            ? "COALESCE(SUM(" + Sql.alias("violations", ownNames(rule)) + "), 0)"
            : "COUNT(*)";
    // Each row that breaks a DC on one row stands for a pair with every other, so the share is that
    // of rows.
    String base =
        rule.measurement().countsPairs() && rule.measurement().comparesRows()
            ? "COUNT(*) * (COUNT(*) - 1)"
            : "COUNT(*)";
    List<String> tested = new ArrayList<>();
    rule.where().ifPresent(condition -> tested.add(sql.condition(condition)));
    rule.reference().ifPresent(reference -> tested.add(sql.present(reference.columns())));
    String rows =
        sql.table()
            + (tested.isEmpty()
                ? ""
                : " WHERE "
                    + (tested.size() == 1
                        ? tested.get(0)
                        : "(" + tested.get(0) + ") AND " + tested.get(1)));
    String allowed =
        "SELECT %s * %s FROM %s"
            .formatted(
                allowance.toPlainString(),
                base,
                rule.groups()
                    .map(keys -> "(SELECT COUNT(*) AS n FROM " + rows + sql.groupBy(keys) + ") g")
                    .orElse(rows));
    return "(SELECT %s FROM (%s) v) <= (%s)".formatted(found, query, own.complete(allowed));
  }

  private static List<String> ownNames(Rule rule) {
    Stream<Column> side = rule.grouping().orElseThrow().side().stream();
    return Stream.concat(side, rule.dependent().stream()).map(Column::name).toList();
  }

  private static Test expression(String condition, String where) {
    return new Test(
        null, EXPRESSION, List.of("expression: " + Messages.quoted(condition)), config(where));
  }

  private static List<String> config(String where) {
    return where.isEmpty() ? List.of() : List.of("where: " + Messages.quoted(where));
  }

  /** An adapter puts quotes around a name, and escapes nothing in it. */
  private static boolean adapterCanQuote(String name) {
    return name.chars().noneMatch(c -> "\"`{[]".indexOf(c) >= 0 || Messages.isHidden(c));
  }

  private static String list(List<String> items) {
    return items.stream().map(Messages::quoted).collect(Collectors.joining(", ", "[", "]"));
  }
}
