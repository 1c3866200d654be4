package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.ExpressionSql;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.SqlSyntax;
import io.dowser.avro.RuleScore;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import io.dowser.table.internal.values.CellFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The properties of a dbt model, with a test for each rule. A near-rule only warns. */
final class DbtPrinter implements RulePrinter {
  private static final String MODEL_INDENT = " ".repeat(6);
  private static final String COLUMN_INDENT = " ".repeat(10);

  private final String model;
  private final DbtTests tests;
  private final Map<String, StringBuilder> byColumn = new LinkedHashMap<>();
  private boolean hasModelTests;
  private int count;

  DbtPrinter(
      TableName table,
      Nulls nulls,
      SqlSyntax syntax,
      Function<String, Optional<CellFormat>> types) {
    this.model = table.last();
    this.tests =
        new DbtTests(
            new Sql(
                "{{ ref(" + Messages.quoted(model) + ") }}",
                nulls,
                new ExpressionSql(syntax, DbtPrinter::inert, types)));
  }

  @Override
  public void begin(StringBuilder out) {
    out.append("version: 2\nmodels:\n  - name: ")
        .append(Messages.quoted(inert(model)))
        .append("\n    data_tests:");
  }

  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    for (DbtTests.Test test : tests.of(rule)) {
      String column = test.column();
      StringBuilder lines =
          column == null ? out : byColumn.computeIfAbsent(column, unused -> new StringBuilder());
      String indent = column == null ? MODEL_INDENT : COLUMN_INDENT;
      lines.append(column == null && !hasModelTests ? "\n" : "");
      hasModelTests |= column == null;
      new TextPrinter(false).append(rule, error, score, lines.append(indent).append("# "));
      // dbt would name two tests alike that differ only in their config or in punctuation.
      String name = "dowser_" + model.replaceAll("\\W", "_") + "_" + ++count;
      lines.append(indent).append("- ").append(test.macro()).append(":\n");
      lines.append(indent).append("    name: ").append(name).append('\n');
      section("arguments", test.arguments(), indent, lines);
      section(
          "config",
          Stream.concat(
                  Stream.of("severity: warn").filter(unused -> error > 0), test.config().stream())
              .toList(),
          indent,
          lines);
    }
  }

  @Override
  public void end(StringBuilder out) {
    out.append(hasModelTests ? "" : " []\n").append(byColumn.isEmpty() ? "" : "    columns:\n");
    byColumn.forEach(
        (column, lines) ->
            out.append("      - name: ")
                .append(Messages.quoted(column))
                .append("\n        quote: true\n        data_tests:\n")
                .append(lines));
  }

  private static void section(String key, List<String> lines, String indent, StringBuilder out) {
    out.append(lines.isEmpty() ? "" : indent + "    " + key + ":\n");
    lines.forEach(line -> out.append(indent).append("      ").append(line).append('\n'));
  }

  /** dbt renders its properties with Jinja, in which every tag begins with a brace. */
  private static String inert(String text) {
    return text.replace("{", "{{ '{' }}");
  }
}
