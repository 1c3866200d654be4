package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.avro.RuleScore;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The properties of a dbt model, with tests from the dbt_utils package. A near-rule only warns. */
final class DbtPrinter implements RulePrinter {
  private final String model;
  private final Sql sql;
  private boolean hasTests;

  DbtPrinter(TableName table, Nulls nulls) {
    this.model = table.last();
    this.sql =
        new Sql(
            "{{ ref(" + Messages.quoted(model) + ") }}",
            nulls,
            name -> inert(Sql.identifier(name)));
  }

  @Override
  public void begin(StringBuilder out) {
    out.append("version: 2\nmodels:\n  - name: ")
        .append(Messages.quoted(inert(model)))
        .append("\n    data_tests:");
  }

  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    out.append(hasTests ? "" : "\n");
    hasTests = true;
    new TextPrinter(false).append(rule, error, score, out.append("      # "));
    List<String> config = new ArrayList<>(error > 0 ? List.of("severity: warn") : List.of());
    // dbt may paste a test's config into a Jinja string, where a backslash would begin an escape.
    if (rule.isKey() && !rule.columns().isEmpty() && !sql.list(rule.columns()).contains("\\")) {
      if (sql.nulls() == Nulls.DISTINCT) {
        config.add("where: " + Messages.quoted(sql.present(rule.columns())));
      }
      String columns =
          rule.columns().stream()
              .map(column -> Messages.quoted(sql.list(List.of(column))))
              .collect(Collectors.joining(", ", "[", "]"));
      test("unique_combination_of_columns", "combination_of_columns: " + columns, config, out);
    } else {
      rule.queries(sql)
          .forEach(
              query ->
                  test(
                      "expression_is_true",
                      "expression: " + Messages.quoted("NOT EXISTS (" + query + ")"),
                      config,
                      out));
    }
  }

  @Override
  public void end(StringBuilder out) {
    out.append(hasTests ? "" : " []\n");
  }

  private static void test(String name, String argument, List<String> config, StringBuilder out) {
    out.append("      - dbt_utils.")
        .append(name)
        .append(":\n          arguments:\n            ")
        .append(argument)
        .append('\n');
    out.append(config.isEmpty() ? "" : "          config:\n");
    config.forEach(line -> out.append("            ").append(line).append('\n'));
  }

  /** dbt renders its properties with Jinja, in which every tag begins with a brace. */
  private static String inert(String text) {
    return text.replace("{", "{{ '{' }}");
  }
}
