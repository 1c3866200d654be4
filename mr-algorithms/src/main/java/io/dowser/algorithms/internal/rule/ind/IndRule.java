package io.dowser.algorithms.internal.rule.ind;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Measures;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.internal.JsonWriter;
import io.dowser.internal.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An inclusion dependency: {@code [shop, till] references tills [shop, number]}. */
public record IndRule(Dependency.Ind dependency) implements Rule {
  public static final Kind KIND = new Forms();

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return dependency.columns();
  }

  @Override
  public Optional<Reference> reference() {
    return Optional.of(new Reference(columns(), dependency.parent(), dependency.parentColumns()));
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.putTexts("columns", columns(), Column::name)
        .put("parent", dependency.parent())
        .putTexts("parentColumns", dependency.parentColumns(), Column::name);
  }

  @Override
  public String sentence() {
    return "Each %s is the %s of a row of %s"
        .formatted(
            Spelling.all(columns()),
            Spelling.all(dependency.parentColumns()),
            Column.named(dependency.parent()));
  }

  @Override
  public List<String> queries(Sql sql) {
    Sql parent = sql.other(dependency.parent());
    List<String> matches = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < columns().size(); i++) {
      Column own = columns().get(i);
      Column other = dependency.parentColumns().get(i);
      cells.add("c." + sql.column(own));
      matches.add(
          parent.values().comparable("p.", other, sql.values().type(own))
              + " = "
              + sql.values().comparable("c.", own, parent.values().type(other)));
    }
    return List.of(
        "SELECT %s FROM %s c WHERE %s AND NOT EXISTS (SELECT 1 FROM %s p WHERE %s)"
            .formatted(
                String.join(", ", cells),
                sql.table(),
                cells.stream()
                    .map(cell -> cell + " IS NOT NULL")
                    .collect(Collectors.joining(" AND ")),
                parent.table(),
                String.join(" AND ", matches)));
  }

  @Override
  public Measurement measurement() {
    return new Measurement() {
      @Override
      public void start(Measures measures) {
        measures.orphans(columns(), dependency.parent(), dependency.parentColumns());
      }

      @Override
      public boolean statesRows() {
        return true;
      }

      @Override
      public Optional<String> whyUntested(boolean filtered) {
        return Optional.of(
            "no row "
                + (filtered ? "that meets the condition after 'where' " : "")
                + "has a value in each of the columns");
      }
    };
  }

  private static final class Forms implements Kind {
    private static final String EXAMPLE = "[shop, till] references tills [shop, number]";

    @Override
    public String name() {
      return "ind";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.Ind own
          ? Optional.of(checked(own.columns(), own.parent(), own.parentColumns()))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      List<Column> columns = tokens.leftSide();
      if (!tokens.take("references")) {
        return Optional.empty();
      }
      String parent = tokens.name("a table");
      if (!tokens.isNext("[")) {
        throw tokens.expected(
            "the other table's columns",
            "Write them in square brackets, as in "
                + EXAMPLE
                + ", and put a name that is not a plain word in double quotes.");
      }
      return Optional.of(checked(columns, parent, tokens.list(tokens::column)));
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return checked(
          object.columns("columns"), object.text("parent"), object.columns("parentColumns"));
    }

    private static Rule checked(List<Column> columns, String parent, List<Column> parentColumns) {
      if (columns.isEmpty() || columns.size() != parentColumns.size()) {
        throw new IllegalArgumentException(
            "the reference has %s on the left and %d on the right. Give as many on each side, and at least one, as in %s."
                .formatted(
                    Messages.count(columns.size(), "column"), parentColumns.size(), EXAMPLE));
      }
      if (Set.copyOf(columns).size() < columns.size()
          || Set.copyOf(parentColumns).size() < columns.size()) {
        throw new IllegalArgumentException(
            "a side of the reference has a column twice. Name each once.");
      }
      return new IndRule(new Dependency.Ind(columns, Spelling.tableName(parent), parentColumns));
    }
  }
}
