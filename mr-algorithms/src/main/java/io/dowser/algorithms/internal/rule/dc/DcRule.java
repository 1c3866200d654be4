package io.dowser.algorithms.internal.rule.dc;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Measures;
import io.dowser.algorithms.internal.rule.PairMeasurement;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.avro.Denial;
import io.dowser.avro.Section;
import io.dowser.avro.Term;
import io.dowser.internal.JsonWriter;
import io.dowser.internal.Messages;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A denial constraint: {@code not (t.A = s.A and t.B > 5)}.
 *
 * <p>It has three forms, all public. {@link Dependency.Dc} names columns and holds constants, and
 * needs no table. A list of {@link Term}s is on a table's codes, for counting and ranking. A {@link
 * Denial} numbers the comparisons of one search, so that it can be matched with bits of evidence.
 */
public record DcRule(Dependency.Dc dependency) implements Rule {
  public static final Kind KIND = new Forms();
  private static final int TAG = 3;

  /** Stores a constraint over a space whose comparisons are in the output order. */
  public static void store(RuleKeys keys, Denial denial, EvidenceSpace space, long violations) {
    keys.put(TAG).put(denial.getComparisons().size());
    for (int i = 0; i < denial.getComparisons().size(); i++) {
      ConditionForms.store(
          keys, space.comparison(denial.getComparisons().get(i)), denial.getRelations().get(i));
    }
    keys.end(violations);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return cells().map(Condition.RowCell::column).toList();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.putList(
        "predicates", dependency.conditions(), condition -> ConditionForms.write(condition, json));
  }

  @Override
  public String sentence() {
    if (dependency.conditions().isEmpty()) {
      return "The table has one row";
    }
    return (isOnOneRow() ? "No row has " : "Compared with another row, no row has ")
        + Spelling.all(
            dependency.conditions().stream()
                .map(each -> ConditionForms.phrase(each, isOnOneRow()))
                .toList());
  }

  @Override
  public List<String> queries(Sql sql) {
    List<String> conditions = new ArrayList<>();
    Set<String> asNumbers = new HashSet<>();
    dependency
        .conditions()
        .forEach(each -> ConditionForms.orderedAgainstNumber(each).ifPresent(asNumbers::add));
    dependency
        .conditions()
        .forEach(each -> conditions.add(ConditionForms.sql(each, sql, asNumbers)));
    if (isOnOneRow()) {
      String row = OptionText.of(cells().findFirst().orElseThrow().row());
      return List.of(
          "SELECT %s.* FROM %s %s WHERE %s"
              .formatted(row, sql.table(), row, String.join(" AND ", conditions)));
    }
    boolean needTwoRows =
        dependency.conditions().stream()
            .anyMatch(each -> ConditionForms.needsTwoRows(each, sql.nulls()));
    return List.of(sql.pairs(columns(), List.of(conditions), needTwoRows));
  }

  @Override
  public Measurement measurement() {
    return isOnOneRow() ? new OneRow(dependency.conditions(), true) : new PairMeasurement();
  }

  private boolean isOnOneRow() {
    return cells().map(Condition.RowCell::row).distinct().count() == 1;
  }

  @Override
  public List<List<Term>> clauses(Terms terms) {
    List<Term> clause = new ArrayList<>(dependency.conditions().size());
    dependency.conditions().forEach(condition -> clause.add(terms.of(condition)));
    return List.of(clause);
  }

  @Override
  public Optional<Section> section() {
    return Optional.of(Section.DENIAL);
  }

  private Stream<Condition.RowCell> cells() {
    return dependency.conditions().stream()
        .flatMap(condition -> Stream.of(condition.left(), condition.right()))
        .filter(Condition.RowCell.class::isInstance)
        .map(Condition.RowCell.class::cast);
  }

  /** An offending row breaks it in a pair with each other row. A person is shown the rows. */
  private record OneRow(List<Condition> predicates, boolean countsPairs) implements Measurement {
    @Override
    public void start(Measures measures) {
      measures.rowsMeeting(predicates);
    }

    @Override
    public Measurement inRows() {
      return new OneRow(predicates, false);
    }

    @Override
    public long violations(long found, long rows) {
      return found * pairsOfRow(rows);
    }

    @Override
    public String amount(long violations, long rows) {
      return Messages.count(violations / pairsOfRow(rows), "row");
    }

    private long pairsOfRow(long rows) {
      return countsPairs ? Math.max(1, rows - 1) : 1;
    }

    @Override
    public String remedyForNulls() {
      return "Add a predicate != null to leave them out.";
    }
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "dc";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.Dc own
          ? Optional.of(new DcRule(own))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      if (!tokens.take("not")) {
        return Optional.empty();
      }
      tokens.expect("(", Tokens.FORMS);
      List<Condition> conditions = new ArrayList<>();
      if (!tokens.take("true")) {
        do {
          conditions.add(ConditionForms.fromText(tokens));
        } while (tokens.take("and"));
      }
      tokens.expect(")", "Join predicates with 'and'.");
      return of(new Dependency.Dc(conditions));
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return new DcRule(new Dependency.Dc(object.list("predicates", ConditionForms::fromJson)));
    }

    @Override
    public Optional<Rule> fromKey(int tag, RuleKeys.Reader key) {
      return tag == TAG
          ? of(
              new Dependency.Dc(
                  IntStream.range(0, key.number())
                      .mapToObj(i -> ConditionForms.fromKey(key))
                      .toList()))
          : Optional.empty();
    }
  }
}
