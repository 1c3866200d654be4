package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.ExpressionSql;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.SqlSyntax;
import io.dowser.avro.RuleScore;
import io.dowser.kernel.Nulls;
import io.dowser.table.internal.values.CellFormat;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A script with one statement a line, each rule's under its text form. */
final class SqlPrinter implements RulePrinter {
  private final Sql sql;

  SqlPrinter(
      TableName table,
      Nulls nulls,
      SqlSyntax syntax,
      Function<String, Optional<CellFormat>> types) {
    this.sql =
        new Sql(
            table.parts().stream().map(syntax::identifier).collect(Collectors.joining(".")),
            nulls,
            new ExpressionSql(syntax, UnaryOperator.identity(), types));
  }

  @Override
  public void begin(StringBuilder out) {
    out.append("-- Each query returns the violations of its rule, with nulls ")
        .append(OptionText.of(sql.nulls()))
        .append(".\n");
  }

  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    new TextPrinter(false).append(rule, error, score, out.append("\n-- "));
    boolean isPlain = error == 0 && rule.where().isEmpty() && rule.allowance().isEmpty();
    if (rule.isKey()
        && isPlain
        && !rule.columns().isEmpty()
        && sql.values().syntax().addsConstraints()) {
      out.append("ALTER TABLE ")
          .append(sql.table())
          .append(" ADD UNIQUE (")
          .append(sql.list(rule.columns()))
          .append(");\n");
      // UNIQUE lets nulls repeat. Where they are equal, it takes the query to find them.
      if (sql.nulls() == Nulls.DISTINCT) {
        return;
      }
    }
    rule.queries(sql).forEach(query -> out.append(query).append(";\n"));
  }
}
