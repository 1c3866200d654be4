package io.dowser.algorithms.internal.rule.aggregate;

import io.dowser.algorithms.CheckedRule;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.AggregateSql;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Measures;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.algorithms.internal.rule.expression.ExpressionParser;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
import io.dowser.algorithms.internal.rule.row.RowCheckRule;
import io.dowser.avro.internal.Operation;
import io.dowser.internal.JsonWriter;
import io.dowser.internal.Messages;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A check on totals: {@code check (count(*) >= 20) group by [country]}. A test that comes out
 * unknown fails, so that an empty table or column cannot pass for a fresh one.
 *
 * @param where only a subquery has its condition here; that of any other rule stands around it
 */
public record AggregateRule(
    RowCondition condition, List<Column> groupBy, Optional<RowCondition> where) implements Rule {
  /** It reads every check, and gives a {@link RowCheckRule} for one with no aggregate. */
  public static final Kind KIND = new Forms();

  @Override
  public Dependency dependency() {
    return new Dependency.TableCheck(condition.text(), groupBy);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return Stream.of(
            groupBy, condition.columns(), where.map(RowCondition::columns).orElse(List.of()))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.put("expression", condition.text());
    if (!groupBy.isEmpty()) {
      json.putTexts("groupBy", groupBy, Column::name);
    }
  }

  @Override
  public String sentence() {
    return (groupBy.isEmpty() ? "In the table, " : "In each group by " + groupBy + ", ")
        + condition.text();
  }

  @Override
  public List<String> queries(Sql sql) {
    return List.of(new AggregateSql(sql, groupBy).failing(condition));
  }

  @Override
  public Optional<RowCondition> test() {
    return Optional.of(condition);
  }

  @Override
  public Optional<List<Column>> groups() {
    return Optional.of(groupBy);
  }

  @Override
  public List<Borrowing> borrowings() {
    return condition
        .root()
        .inputs()
        .filter(input -> input.is(Operation.SUBQUERY))
        .map(this::borrowing)
        .toList();
  }

  @Override
  public Measurement measurement() {
    return new Measurement() {
      @Override
      public void start(Measures measures) {
        measures.groupsFailing(condition, groupBy);
      }

      @Override
      public boolean isAboutRows() {
        return false;
      }

      @Override
      public CheckedRule.Unit unit() {
        return CheckedRule.Unit.GROUPS;
      }

      @Override
      public boolean takesMaxError() {
        return !groupBy.isEmpty();
      }

      @Override
      public boolean statesRows() {
        return true;
      }

      @Override
      public String amount(long violations, long groups) {
        return Messages.digits(violations) + " of " + Messages.count(groups, "group");
      }

      @Override
      public Optional<String> whyUntested(boolean filtered) {
        return Optional.of("no row meets the condition after 'where' and there is no group");
      }
    };
  }

  private Borrowing borrowing(Expression subquery) {
    Expression test =
        Expression.of(Operation.IS_NULL, subquery.position(), List.of(subquery.operand(1)));
    Rule rule =
        new AggregateRule(
            new RowCondition(condition.text(), test),
            List.of(),
            subquery.operands().stream()
                .skip(2)
                .findFirst()
                .map(root -> new RowCondition(condition.text(), root)));
    return new Borrowing(subquery.operand(0).text(), rule.columns(), Optional.of(rule));
  }

  private static Rule of(RowCondition condition, Optional<List<Column>> groupBy) {
    List<Expression> inputs = condition.root().inputs().toList();
    if (inputs.stream().noneMatch(Expression::isAggregate)) {
      if (groupBy.isPresent()) {
        throw new IllegalArgumentException(
            "'group by' needs an aggregate to test, as in check (count(*) >= 20) group by [country].");
      }
      return new RowCheckRule(condition);
    }
    List<Column> keys = groupBy.orElse(List.of()).stream().distinct().toList();
    for (Expression input : inputs) {
      if (!input.isAggregate() && !keys.contains(Column.named(input.text()))) {
        throw new IllegalArgumentException(
            condition.mark(
                "a check with an aggregate is about many rows, and column %s has a value in each. Put it in an aggregate, such as max(…), or in 'group by'."
                    .formatted(Messages.quoted(input.text())),
                input));
      }
    }
    return new AggregateRule(condition, keys, Optional.empty());
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return RowCheckRule.KIND.name();
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.TableCheck own
          ? Optional.of(
              AggregateRule.of(
                  ExpressionParser.parseWhole(own.condition(), true),
                  Optional.of(own.groupBy()).filter(keys -> !keys.isEmpty())))
          : RowCheckRule.KIND.of(dependency).map(rule -> upgraded(rule, Optional.empty()));
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      return RowCheckRule.KIND.fromText(tokens).map(rule -> upgraded(rule, groupBy(tokens)));
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return upgraded(
          RowCheckRule.KIND.fromJson(object),
          object.has("groupBy") ? Optional.of(object.columns("groupBy")) : Optional.empty());
    }

    private static Rule upgraded(Rule check, Optional<List<Column>> groupBy) {
      return AggregateRule.of(check.test().orElseThrow(), groupBy);
    }

    private static Optional<List<Column>> groupBy(Tokens tokens) {
      if (!tokens.take("group")) {
        return Optional.empty();
      }
      String remedy = "Write the columns in square brackets, as in group by [country].";
      tokens.expect("by", remedy);
      if (!tokens.isNext("[")) {
        throw tokens.expected("'['", remedy);
      }
      return Optional.of(tokens.list(tokens::column));
    }
  }
}
