package io.dowser.algorithms.internal.rule.row;

import com.fasterxml.jackson.databind.JsonNode;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Measures;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.internal.JsonWriter;
import io.dowser.internal.Messages;
import java.util.List;
import java.util.Optional;

/** Bounds on the number of rows: {@code rows between 1000 and 50000}. */
public record RowCountRule(Dependency.RowCount dependency) implements Rule {
  public static final Kind KIND = new Forms();

  private static final long NO_LIMIT = Long.MAX_VALUE;

  /** The largest bound that the text form takes. */
  private static final long MOST_ROWS = 999_999_999_999_999_999L;

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Column> columns() {
    return List.of();
  }

  @Override
  public void writeFields(JsonWriter json) {
    json.put("min", dependency.min())
        .put("max", dependency.max() == NO_LIMIT ? null : (Object) dependency.max());
  }

  @Override
  public String sentence() {
    return dependency.max() == NO_LIMIT
        ? "There are at least " + Messages.count(dependency.min(), "row")
        : "There are "
            + Messages.digits(dependency.min())
            + " to "
            + Messages.count(dependency.max(), "row");
  }

  @Override
  public List<String> queries(Sql sql) {
    String few = "COUNT(*) < " + dependency.min();
    String missing = dependency.min() + " - COUNT(*)";
    return List.of(
        dependency.max() == NO_LIMIT
            ? "SELECT %s AS violations FROM %s HAVING %s".formatted(missing, sql.table(), few)
            : "SELECT CASE WHEN %1$s THEN %2$s ELSE COUNT(*) - %3$s END AS violations FROM %4$s HAVING %1$s OR COUNT(*) > %3$s"
                .formatted(few, missing, dependency.max(), sql.table()));
  }

  @Override
  public Measurement measurement() {
    return new Measurement() {
      @Override
      public void start(Measures measures) {
        measures.rows();
      }

      @Override
      public long violations(long found, long rows) {
        return Math.max(0, Math.max(dependency.min() - rows, rows - dependency.max()));
      }

      @Override
      public String amount(long violations, long rows) {
        return violations == 0
            ? "0 rows"
            : Messages.count(rows, "row")
                + ", "
                + Messages.digits(violations)
                + (rows < dependency.min() ? " too few" : " too many");
      }

      /** Bounds are meant as they stand, so only their own allowance widens them. */
      @Override
      public boolean takesMaxError() {
        return false;
      }

      @Override
      public boolean isAboutRows() {
        return false;
      }

      @Override
      public boolean statesRows() {
        return true;
      }

      @Override
      public Optional<String> whyUntested(boolean filtered) {
        return Optional.empty();
      }
    };
  }

  @Override
  public Optional<Bounds> rowBounds() {
    return Optional.of(new Bounds(dependency.min(), dependency.max()));
  }

  private static final class Forms implements Kind {
    @Override
    public String name() {
      return "rows";
    }

    @Override
    public Optional<Rule> of(Dependency dependency) {
      return dependency instanceof Dependency.RowCount own
          ? Optional.of(between(own.min(), own.max()))
          : Optional.empty();
    }

    @Override
    public Optional<Rule> fromText(Tokens tokens) {
      if (!tokens.take("rows")) {
        return Optional.empty();
      }
      if (tokens.take(">=")) {
        return Optional.of(between(tokens.count("the fewest rows"), NO_LIMIT));
      }
      if (tokens.take("<=")) {
        return Optional.of(between(0, tokens.count("the most rows")));
      }
      if (!tokens.take("between")) {
        throw tokens.expected(
            "'>=', '<=' or 'between'", "Write rows >= N, rows <= N or rows between A and B.");
      }
      long min = tokens.count("the fewest rows");
      tokens.expect("and", "Write both bounds, as in rows between 1000 and 50000.");
      return Optional.of(between(min, tokens.count("the most rows")));
    }

    @Override
    public Rule fromJson(JsonFields object) {
      return between(
          object.has("min") || !object.has("max") ? bound(object, "min") : 0,
          object.has("max") ? bound(object, "max") : NO_LIMIT);
    }

    private static long bound(JsonFields object, String field) {
      JsonNode value = object.node().path(field);
      if (!value.isIntegralNumber() || !value.canConvertToLong()) {
        throw JsonFields.wrong(field, "a whole number");
      }
      return value.longValue();
    }

    private static Rule between(long min, long max) {
      if (min < 0 || min > max || min > MOST_ROWS || (max > MOST_ROWS && max != NO_LIMIT)) {
        throw new IllegalArgumentException(
            "the bounds "
                + min
                + " and "
                + max
                + " fit no table. Give the lower one first, each from 0 and of at most 18 digits.");
      }
      return new RowCountRule(new Dependency.RowCount(min, max));
    }
  }
}
