package io.dowser.algorithms.internal.export;

import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.avro.RuleScore;
import io.dowser.kernel.Nulls;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A script with one statement a line, each rule's under its text form. */
final class SqlPrinter implements RulePrinter {
  private final Queries queries;

  SqlPrinter(TableName table, Nulls nulls) {
    this.queries =
        new Queries(
            table.parts().stream().map(Queries::identifier).collect(Collectors.joining(".")),
            nulls,
            Queries::identifier);
  }

  @Override
  public void begin(StringBuilder out) {
    out.append("-- Each query returns the violations of its rule, with nulls ")
        .append(OptionText.of(queries.nulls()))
        .append(".\n");
  }

  @Override
  public void append(Dependency rule, double error, @Nullable RuleScore score, StringBuilder out) {
    new TextPrinter(false).append(rule, error, score, out.append("\n-- "));
    if (rule instanceof Dependency.Ucc key && error == 0 && !key.columns().isEmpty()) {
      out.append("ALTER TABLE ")
          .append(queries.table())
          .append(" ADD UNIQUE (")
          .append(queries.list(key.columns()))
          .append(");\n");
      // UNIQUE lets nulls repeat. Where they are equal, it takes the query to find them.
      if (queries.nulls() == Nulls.DISTINCT) {
        return;
      }
    }
    queries.of(rule).forEach(query -> out.append(query).append(";\n"));
  }
}
