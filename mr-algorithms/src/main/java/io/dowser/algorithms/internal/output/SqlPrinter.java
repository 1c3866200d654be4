package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.avro.RuleScore;
import io.dowser.kernel.Nulls;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A script with one statement a line, each rule's under its text form. Foreign keys are added last,
 * since each needs the constraint of the key that it references.
 */
final class SqlPrinter implements RulePrinter {
  private record Key(String table, Set<Column> columns) {}

  private record ForeignKey(Key target, String statement) {}

  private final PrintedTables tables;
  private final RulePrinter comments;
  private final Set<Key> keys = new HashSet<>();
  private final List<ForeignKey> foreignKeys = new ArrayList<>();
  private String current = PrintedTables.SOLE;
  private @Nullable Sql currentSql;

  SqlPrinter(PrintedTables tables, RulePrinter comments) {
    this.tables = tables;
    this.comments = comments;
  }

  @Override
  public void begin(StringBuilder out) {
    out.append("-- Each query returns the violations of its rule, with nulls ")
        .append(OptionText.of(tables.nulls().apply(PrintedTables.SOLE)))
        .append(".\n");
  }

  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    Sql sql = turnTo(PrintedTables.tableOf(rule), out);
    comments.append(rule, error, score, out.append("\n-- "));
    RuleSql own = RuleSql.of(rule, sql, tables.settings());
    List<String> queries = own.export(own::queries, remark -> out.append("-- " + remark + "\n"));
    boolean isConstraint =
        error == 0
            && !rule.warns()
            && own.fields().isEmpty()
            && rule.where().isEmpty()
            && rule.allowance().isEmpty()
            && tables.syntax().addsConstraints();
    if (isConstraint && rule.isKey() && !rule.columns().isEmpty()) {
      keys.add(new Key(current, Set.copyOf(rule.columns())));
      out.append(
          "ALTER TABLE %s ADD %s (%s);\n"
              .formatted(
                  sql.table(),
                  rule.isPrimary() ? "PRIMARY KEY" : "UNIQUE",
                  sql.list(rule.columns())));
      // UNIQUE lets nulls repeat. Where they are equal, it takes the query to find them.
      if (rule.isPrimary() || sql.nulls() == Nulls.DISTINCT) {
        return;
      }
    }
    rule.reference()
        .filter(reference -> isConstraint && reference.comparesByValue(sql))
        .ifPresent(reference -> foreignKeys.add(foreignKey(sql, reference)));
    queries.forEach(query -> out.append(query).append(";\n"));
  }

  @Override
  public void end(StringBuilder out) {
    String statements =
        foreignKeys.stream()
            .filter(each -> keys.contains(each.target()))
            .map(ForeignKey::statement)
            .collect(Collectors.joining());
    out.append(statements.isEmpty() ? "" : "\n-- The foreign keys that allow no orphans.\n")
        .append(statements);
  }

  private Sql turnTo(String table, StringBuilder out) {
    if (currentSql != null && table.equals(current)) {
      return currentSql;
    }
    current = table;
    currentSql = tables.sql(table, this::spelled, UnaryOperator.identity());
    if (!table.equals(PrintedTables.SOLE)) {
      out.append("\n-- ").append(SectionPrinter.heading(table));
      if (currentSql.nulls() != tables.nulls().apply(PrintedTables.SOLE)) {
        out.append("-- set nulls ").append(OptionText.of(currentSql.nulls())).append('\n');
      }
    }
    return currentSql;
  }

  private String spelled(TableName table) {
    return table.parts().stream().map(tables.syntax()::identifier).collect(Collectors.joining("."));
  }

  private static ForeignKey foreignKey(Sql sql, Rule.Reference reference) {
    return new ForeignKey(
        new Key(reference.parent(), Set.copyOf(reference.parentColumns())),
        "ALTER TABLE %s ADD FOREIGN KEY (%s) REFERENCES %s (%s);\n"
            .formatted(
                sql.table(),
                sql.list(reference.columns()),
                sql.other(reference.parent()).table(),
                sql.list(reference.parentColumns())));
  }
}
