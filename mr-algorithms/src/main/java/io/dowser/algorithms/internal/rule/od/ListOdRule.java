package io.dowser.algorithms.internal.rule.od;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.PairMeasurement;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.avro.Operands;
import io.dowser.avro.Section;
import io.dowser.avro.Term;
import io.dowser.internal.JsonWriter;
import io.dowser.kernel.Nulls;
import io.dowser.primitives.evidence.internal.Relations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An order dependency between lists: {@code [A, B] orders [C desc]}. */
public record ListOdRule(Dependency.ListOd dependency) implements Rule {
  public static final Kind KIND = new Forms();

  /** Returns "A orders B", which a ranking makes of an FD and a compatibility. */
  public static Rule of(Column left, Dependency.SortKey right) {
    return new ListOdRule(
        new Dependency.ListOd(List.of(new Dependency.SortKey(left, false)), List.of(right)));
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return Stream.concat(dependency.lhs().stream(), dependency.rhs().stream())
        .map(Dependency.SortKey::column)
        .toList();
  }

  @Override
  public void writeFields(JsonWriter json) {
    Consumer<Dependency.SortKey> key =
        each ->
            json.begin()
                .put("column", each.column().name())
                .put("descending", each.descending())
                .end();
    json.putList("lhs", dependency.lhs(), key).putList("rhs", dependency.rhs(), key);
  }

  @Override
  public String sentence() {
    Dependency.Od order = compatibility();
    return "Sorting by "
        + order.left()
        + " also sorts by "
        + order.right()
        + (order.direction() == Dependency.Direction.SAME ? "" : ", in reverse");
  }

  @Override
  public List<String> queries(Sql sql) {
    List<Column> columns = columns();
    Terms byPosition =
        new Terms() {
          @Override
          public Term between(Column column, int outcomes) {
            return new Term(
                columns.indexOf(column), columns.indexOf(column), Operands.TS, outcomes, 0L);
          }

          @Override
          public Term of(Condition condition) {
            throw new IllegalStateException("An order has no predicate such as " + condition);
          }
        };
    List<List<String>> clauses =
        clauses(byPosition).stream()
            .map(
                clause ->
                    clause.stream()
                        .map(term -> sql(columns.get(term.getLeft()), term.getOutcomes(), sql))
                        .toList())
            .toList();
    return clauses.isEmpty()
        ? List.of()
        : List.of(sql.pairs(columns, clauses, sql.nulls() == Nulls.EQUAL));
  }

  @Override
  public Measurement measurement() {
    return new PairMeasurement();
  }

  @Override
  public Optional<Grouping> grouping() {
    List<Column> side = columns().subList(0, dependency.lhs().size());
    return dependency.rhs().stream().findFirst().map(key -> new Grouping(side, key.column()));
  }

  @Override
  public List<List<Term>> clauses(Terms terms) {
    // A pair breaks it if t is not after s on the left and is after s on the right: a clause for
    // each two places at which the lists first differ.
    List<Dependency.SortKey> lhs = dependency.lhs();
    List<Dependency.SortKey> rhs = dependency.rhs();
    List<List<Term>> all = new ArrayList<>();
    for (int left = 0; left <= lhs.size(); left++) {
      for (int right = 0; right < rhs.size(); right++) {
        List<Term> clause =
            terms.agreeOn(
                Stream.concat(lhs.stream().limit(left), rhs.stream().limit(right))
                    .map(Dependency.SortKey::column)
                    .toList());
        int after = rhs.get(right).descending() ? Relations.LESS : Relations.GREATER;
        if (left < lhs.size()) {
          Dependency.SortKey key = lhs.get(left);
          clause.add(
              terms.between(key.column(), key.descending() ? Relations.GREATER : Relations.LESS));
        } else {
          // Rows that agree on the left must agree on the right, which a null that equals nothing
          // does not.
          after |= Relations.INCOMPARABLE;
        }
        clause.add(terms.between(rhs.get(right).column(), after));
        all.add(clause);
      }
    }
    return all;
  }

  @Override
  public Optional<Section> section() {
    return Optional.of(Section.ORDER);
  }

  private static String sql(Column column, int outcomes, Sql sql) {
    String t = "t." + sql.column(column);
    String s = "s." + sql.column(column);
    Condition.Operator operator =
        outcomes == Relations.EQUAL
            ? Condition.Operator.EQUAL
            : (outcomes & Relations.LESS) != 0
                ? Condition.Operator.LESS
                : Condition.Operator.GREATER;
    String comparison = sql.compare(t, operator, s, true);
    return sql.nulls() == Nulls.DISTINCT && (outcomes & Relations.INCOMPARABLE) != 0
        ? "(%s OR %s IS NULL OR %s IS NULL)".formatted(comparison, t, s)
        : comparison;
  }

  /** Returns one half of "A orders B". The other is the FD from A to B. */
  private Dependency.Od compatibility() {
    if (dependency.lhs().size() != 1 || dependency.rhs().size() != 1) {
      throw new IllegalStateException("No search finds " + dependency);
    }
    Dependency.SortKey left = dependency.lhs().get(0);
    Dependency.SortKey right = dependency.rhs().get(0);
    return new Dependency.Od(
        List.of(),
        left.column(),
        right.column(),
        OdRule.direction(left.descending() == right.descending()));
  }

  private static List<Dependency.SortKey> sortKeys(JsonFields object, String field) {
    return object.list(
        field,
        key ->
            new Dependency.SortKey(
                key.column("column"), key.node().path("descending").asBoolean()));
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "list-od";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.ListOd own
          ? Optional.of(new ListOdRule(own))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      List<Dependency.SortKey> lhs = tokens.list(tokens::sortKey);
      return tokens.take("orders")
          ? of(new Dependency.ListOd(lhs, tokens.list(tokens::sortKey)))
          : Optional.empty();
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return new ListOdRule(
          new Dependency.ListOd(sortKeys(object, "lhs"), sortKeys(object, "rhs")));
    }

    @Override
    public Optional<Rule> fromKey(int tag, RuleKeys.Reader key) {
      // No search stores this kind.
      return Optional.empty();
    }
  }
}
