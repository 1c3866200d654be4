package io.dowser.algorithms.internal.rule.fd;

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
import io.dowser.avro.Relation;
import io.dowser.avro.Section;
import io.dowser.avro.Term;
import io.dowser.internal.JsonWriter;
import io.dowser.kernel.Nulls;
import io.dowser.primitives.evidence.internal.Relations;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A functional dependency: {@code [A, B] -> C}. */
public record FdRule(Dependency.Fd dependency) implements Rule {
  public static final Kind KIND = new Forms();
  private static final int TAG = 1;

  /** Stores an FD that a search found, by the positions of its columns. The left side is sorted. */
  public static void store(RuleKeys keys, int[] lhs, int rhs, long violations) {
    keys.put(TAG).put(lhs).put(rhs).end(violations);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return Stream.concat(dependency.lhs().stream(), Stream.of(dependency.rhs())).toList();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.putTexts("lhs", dependency.lhs(), Column::name).put("rhs", dependency.rhs().name());
  }

  @Override
  public String sentence() {
    return (dependency.lhs().isEmpty()
            ? "All rows"
            : "Rows with the same " + Spelling.all(dependency.lhs()))
        + " have the same "
        + dependency.rhs();
  }

  @Override
  public List<String> queries(Sql sql) {
    List<Column> lhs = dependency.lhs();
    String rows = Sql.alias("value_rows", names());
    // Nulls that equal nothing are as many values of one row each.
    String kept =
        sql.nulls() == Nulls.EQUAL
            ? rows
            : "CASE WHEN %s IS NULL THEN 1 ELSE %s END"
                .formatted(sql.column(dependency.rhs()), rows);
    String values =
        "SELECT %sCOUNT(*) AS %s FROM %s%s%s"
            .formatted(
                sql.leading(columns()), rows, sql.table(), sql.where(lhs), sql.groupBy(columns()));
    return List.of(
        "SELECT %1$sSUM(%2$s) - MAX(%3$s) AS %4$s FROM (%5$s) g%6$s HAVING SUM(%2$s) > MAX(%3$s)"
            .formatted(
                sql.leading(lhs),
                rows,
                kept,
                Sql.alias("violations", names()),
                values,
                sql.groupBy(lhs)));
  }

  @Override
  public Measurement measurement() {
    return new Measurement() {
      @Override
      public void start(Measures measures) {
        measures.deletions(dependency.lhs(), dependency.rhs());
      }

      @Override
      public boolean comparesRows() {
        return true;
      }

      @Override
      public String partner(
          String place, Function<List<String>, String> cells, List<String> names) {
        return "its group mostly has "
            + cells.apply(List.of(dependency.rhs().name()))
            + ", as at "
            + place;
      }
    };
  }

  @Override
  public Optional<Grouping> grouping() {
    return Optional.of(new Grouping(dependency.lhs(), dependency.rhs()));
  }

  @Override
  public List<List<Term>> clauses(Terms terms) {
    List<Term> clause = terms.agreeOn(dependency.lhs());
    clause.add(terms.between(dependency.rhs(), Relations.outcomes(Relation.UNEQUAL)));
    return List.of(clause);
  }

  @Override
  public Optional<Section> section() {
    return Optional.of(Section.FD);
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "fd";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.Fd own
          ? Optional.of(new FdRule(own))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      List<Column> lhs = tokens.leftSide();
      return tokens.take("->") ? of(new Dependency.Fd(lhs, tokens.column())) : Optional.empty();
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return new FdRule(new Dependency.Fd(object.columns("lhs"), object.column("rhs")));
    }

    @Override
    public Optional<Rule> fromKey(int tag, RuleKeys.Reader key) {
      return tag == TAG ? of(new Dependency.Fd(key.side(), key.column())) : Optional.empty();
    }
  }
}
