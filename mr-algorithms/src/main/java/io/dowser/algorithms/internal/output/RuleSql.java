package io.dowser.algorithms.internal.output;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.UnexportableException;
import io.dowser.internal.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * One rule's SQL, or why it has none.
 *
 * @param fields the subqueries that make columns of the nested fields which it names
 */
record RuleSql(Rule rule, Sql sql, List<String> fields) {
  static final String OMITTED = "Not exported: ";
  private static final String WITH = "WITH ";

  static RuleSql of(Rule rule, Sql sql, Settings settings) {
    List<String> fields = new ArrayList<>();
    if (!settings.get(Option.NESTED)) {
      return new RuleSql(rule, sql, fields);
    }
    String table = flat(sql, rule.columns(), fields).table();
    Map<String, Sql> others = new HashMap<>();
    rule.borrowings().stream()
        .collect(
            Collectors.groupingBy(
                Rule.Borrowing::table,
                LinkedHashMap::new,
                Collectors.flatMapping(each -> each.columns().stream(), Collectors.toList())))
        .forEach((name, columns) -> others.put(name, flat(sql.other(name), columns, fields)));
    return new RuleSql(
        rule,
        new Sql(table, sql.nulls(), sql.values(), name -> requireNonNull(others.get(name))),
        fields);
  }

  /** Returns the rule's queries or tests, and gives what a reader must know of them. */
  <T> List<T> export(Supplier<List<T>> parts, Consumer<String> remarks) {
    try {
      List<T> exported = parts.get();
      List<String> dotted = new ArrayList<>(dotted(rule.columns()));
      rule.borrowings().forEach(each -> dotted.addAll(dotted(each.columns())));
      if (fields.isEmpty() && !dotted.isEmpty()) {
        remarks.accept(
            "This cannot run if %s is a field of a nested record. Then export with --nested."
                .formatted(Messages.quoted(dotted.get(0))));
      }
      return exported;
    } catch (UnexportableException e) {
      remarks.accept(OMITTED + e.getMessage());
      return List.of();
    }
  }

  List<String> queries() {
    return rule.queries(sql).stream().map(this::complete).toList();
  }

  /** Returns a query on {@link #sql} with the subqueries that it needs. */
  String complete(String query) {
    return fields.isEmpty()
        ? query
        : WITH
            + String.join(", ", fields)
            + (query.startsWith(WITH) ? ", " + query.substring(WITH.length()) : " " + query);
  }

  private static Sql flat(Sql sql, List<Column> columns, List<String> fields) {
    String added =
        dotted(columns).stream()
            .map(name -> ", " + sql.values().syntax().field(name) + " AS " + sql.name(name))
            .collect(Collectors.joining());
    if (added.isEmpty()) {
      return sql;
    }
    String table = "dowser_fields_" + fields.size();
    fields.add("%s AS (SELECT *%s FROM %s)".formatted(table, added, sql.table()));
    return new Sql(table, sql.nulls(), sql.values(), sql.others());
  }

  private static List<String> dotted(List<Column> columns) {
    return columns.stream()
        .map(Column::name)
        .filter(name -> name.matches("[^.]+(\\.[^.]+)+"))
        .distinct()
        .toList();
  }
}
