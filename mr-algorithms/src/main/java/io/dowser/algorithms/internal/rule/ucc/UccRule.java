package io.dowser.algorithms.internal.rule.ucc;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Measures;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.avro.Section;
import io.dowser.avro.Term;
import io.dowser.internal.JsonWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A key: {@code unique [A, B]}. */
public record UccRule(Dependency.Ucc dependency) implements Rule {
  public static final Kind KIND = new Forms();
  private static final int TAG = 0;

  /** Stores a key that a search found, by the sorted positions of its columns. */
  public static void store(RuleKeys keys, int[] columns, long violations) {
    keys.put(TAG).put(columns).end(violations);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return dependency.columns();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.putTexts("columns", columns(), Column::name);
  }

  @Override
  public String sentence() {
    return columns().isEmpty()
        ? "The table has one row"
        : "No two rows have the same " + Spelling.all(columns());
  }

  @Override
  public List<String> queries(Sql sql) {
    return List.of(
        "SELECT %sCOUNT(*) - 1 AS %s FROM %s%s%s HAVING COUNT(*) > 1"
            .formatted(
                sql.leading(columns()),
                Sql.alias("violations", names()),
                sql.table(),
                sql.where(columns()),
                sql.groupBy(columns())));
  }

  @Override
  public Measurement measurement() {
    return new Measurement() {
      @Override
      public void start(Measures measures) {
        measures.deletions(columns(), null);
      }

      @Override
      public boolean comparesRows() {
        return true;
      }

      @Override
      public String partner(
          String place, Function<List<String>, String> cells, List<String> names) {
        return "repeats " + place;
      }
    };
  }

  @Override
  public Optional<Grouping> grouping() {
    return Optional.of(new Grouping(columns(), null));
  }

  @Override
  public List<List<Term>> clauses(Terms terms) {
    return List.of(terms.agreeOn(columns()));
  }

  @Override
  public Optional<Section> section() {
    return Optional.of(Section.KEY);
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "ucc";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.Ucc own
          ? Optional.of(new UccRule(own))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      return tokens.take("unique")
          ? of(new Dependency.Ucc(tokens.list(tokens::column)))
          : Optional.empty();
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return new UccRule(new Dependency.Ucc(object.columns("columns")));
    }

    @Override
    public Optional<Rule> fromKey(int tag, RuleKeys.Reader key) {
      return tag == TAG ? of(new Dependency.Ucc(key.side())) : Optional.empty();
    }
  }
}
