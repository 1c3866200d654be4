package io.dowser.algorithms.internal.rule.od;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.PairMeasurement;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.algorithms.internal.rule.dc.DcRule;
import io.dowser.avro.Section;
import io.dowser.avro.Term;
import io.dowser.internal.JsonWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An order compatibility: {@code [A]: B asc ~ C desc}. */
public record OdRule(Dependency.Od dependency) implements Rule {
  public static final Kind KIND = new Forms();
  private static final int TAG = 2;

  /** Stores an OD that a search found, by the positions of its columns. The context is sorted. */
  public static void store(
      RuleKeys keys, int[] context, int left, int right, Dependency.Direction direction) {
    keys.put(TAG)
        .put(context)
        .put(left)
        .put(right)
        .put(direction == Dependency.Direction.SAME ? 0 : 1)
        .end(0);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return Stream.concat(
            dependency.context().stream(), Stream.of(dependency.left(), dependency.right()))
        .toList();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.putTexts("context", dependency.context(), Column::name)
        .put("left", dependency.left().name())
        .put("right", dependency.right().name())
        .put("direction", isSame() ? "same" : "opposite");
  }

  @Override
  public String sentence() {
    List<Column> context = dependency.context();
    return (context.isEmpty()
            ? "As "
            : "Among rows with the same " + Spelling.all(context) + ", as ")
        + dependency.left()
        + " rises, "
        + dependency.right()
        + (isSame() ? " never falls" : " never rises");
  }

  @Override
  public List<String> queries(Sql sql) {
    return asDenial().queries(sql);
  }

  @Override
  public Measurement measurement() {
    return new PairMeasurement();
  }

  @Override
  public Optional<Grouping> grouping() {
    return Optional.empty();
  }

  @Override
  public List<List<Term>> clauses(Terms terms) {
    return asDenial().clauses(terms);
  }

  @Override
  public Optional<Section> section() {
    return Optional.of(Section.ORDER);
  }

  private DcRule asDenial() {
    List<Condition> conditions = new ArrayList<>();
    dependency
        .context()
        .forEach(column -> conditions.add(compare(column, Condition.Operator.EQUAL)));
    conditions.add(compare(dependency.left(), Condition.Operator.LESS));
    conditions.add(
        compare(
            dependency.right(), isSame() ? Condition.Operator.GREATER : Condition.Operator.LESS));
    return new DcRule(new Dependency.Dc(conditions));
  }

  private boolean isSame() {
    return dependency.direction() == Dependency.Direction.SAME;
  }

  static Dependency.Direction direction(boolean same) {
    return same ? Dependency.Direction.SAME : Dependency.Direction.OPPOSITE;
  }

  private static Condition compare(Column column, Condition.Operator operator) {
    return new Condition(
        new Condition.RowCell(Condition.Row.T, column),
        operator,
        new Condition.RowCell(Condition.Row.S, column));
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "od";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.Od own
          ? Optional.of(new OdRule(own))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      List<Column> context = tokens.leftSide();
      if (!tokens.take(":")) {
        return Optional.empty();
      }
      Dependency.SortKey left = tokens.sortKey();
      tokens.expect("~", Tokens.FORMS);
      Dependency.SortKey right = tokens.sortKey();
      return of(
          new Dependency.Od(
              context,
              left.column(),
              right.column(),
              direction(left.descending() == right.descending())));
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return new OdRule(
          new Dependency.Od(
              object.columns("context"),
              object.column("left"),
              object.column("right"),
              object.oneOf("direction", List.of(Dependency.Direction.values()))));
    }

    @Override
    public Optional<Rule> fromKey(int tag, RuleKeys.Reader key) {
      return tag == TAG
          ? of(
              new Dependency.Od(
                  key.side(), key.column(), key.column(), direction(key.number() == 0)))
          : Optional.empty();
    }
  }
}
