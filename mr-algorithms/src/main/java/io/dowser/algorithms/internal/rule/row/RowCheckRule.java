package io.dowser.algorithms.internal.rule.row;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.algorithms.internal.rule.expression.ExpressionParser;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
import io.dowser.internal.JsonWriter;
import java.util.List;
import java.util.Optional;

/** A rule that each row obeys alone: {@code check (fare between 3 and 60)}. */
public record RowCheckRule(RowCondition condition) implements Rule {
  public static final Kind KIND = new Forms();

  @Override
  public Dependency dependency() {
    return new Dependency.RowCheck(condition.text());
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return condition.columns();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.put("expression", condition.text());
  }

  @Override
  public String sentence() {
    return "In each row, " + condition.text();
  }

  @Override
  public List<String> queries(Sql sql) {
    return List.of(
        "SELECT * FROM %s WHERE NOT (%s)".formatted(sql.table(), sql.condition(condition)));
  }

  @Override
  public Measurement measurement() {
    return measures -> measures.rowsFailing(condition);
  }

  @Override
  public Optional<RowCondition> test() {
    return Optional.of(condition);
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "check";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.RowCheck own
          ? Optional.of(new RowCheckRule(ExpressionParser.parseWhole(own.condition(), true)))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      if (!tokens.take("check")) {
        return Optional.empty();
      }
      tokens.expect("(", "Put the condition in brackets, as in check (A is not null).");
      RowCondition condition = tokens.condition(true);
      tokens.expect(")", "Close the bracket, and join conditions with 'and' or 'or'.");
      return Optional.of(new RowCheckRule(condition));
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return new RowCheckRule(ExpressionParser.parseWhole(object.text("expression"), true));
    }
  }
}
