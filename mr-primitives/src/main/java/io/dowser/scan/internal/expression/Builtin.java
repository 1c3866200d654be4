package io.dowser.scan.internal.expression;

import static io.dowser.avro.ColumnType.DATE;
import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.Operation;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The functions of SQL, each as in PostgreSQL and null where an argument is. An entry has the name
 * of its {@link Operation}, and gives the type of the result, the parameters, the value, and the
 * SQL.
 *
 * <p>The parameters are letters: text, number, whole number, date. The last may have a default
 * after an equals sign. The first SQL is for all engines that no later one names. Where it is
 * empty, the engine has none.
 */
public enum Builtin {
  CONCAT(TEXT, "tt", in -> in.text(0) + in.text(1), "(%s || %s)"),
  // Java maps these two letters by their neighbours, or to two characters.
  LOWER(
      TEXT,
      "t",
      in -> Texts.lower(in.text(0)),
      "LOWER(%s)",
      "spark hive: LOWER(TRANSLATE(%s, 'İΣ', 'iσ'))"),
  // Of the engines, only PostgreSQL and Trino leave a sharp s as it is.
  UPPER(
      TEXT,
      "t",
      in -> Texts.upper(in.text(0)),
      "UPPER(%s)",
      "duckdb: REPLACE(UPPER(REPLACE(%s, 'ß', chr(65535))), chr(65535), 'ß')",
      "spark hive: "),
  TRIM(
      TEXT,
      "tt= ",
      in -> Texts.stripEnd(Texts.stripStart(in.text(0), in.text(1)), in.text(1)),
      "TRIM(BOTH %2$s FROM %1$s)",
      "hive: TRIM(%s)"),
  LTRIM(
      TEXT,
      "tt= ",
      in -> Texts.stripStart(in.text(0), in.text(1)),
      "TRIM(LEADING %2$s FROM %1$s)",
      "hive: LTRIM(%s)"),
  RTRIM(
      TEXT,
      "tt= ",
      in -> Texts.stripEnd(in.text(0), in.text(1)),
      "TRIM(TRAILING %2$s FROM %1$s)",
      "hive: RTRIM(%s)"),
  // Most engines count a negative start from the end.
  SUBSTRING(
      TEXT,
      "tww=1000000000",
      in -> Texts.substring(in.text(0), in.whole(1), in.whole(2)),
      "SUBSTR(%1$s, CASE WHEN %2$s < 1 THEN 1 ELSE %2$s END,"
          + " CASE WHEN %2$s + %3$s < 1 THEN 0 WHEN %2$s < 1 THEN %2$s + %3$s - 1 ELSE %3$s END)",
      "ansi postgres: SUBSTRING(%s FROM %s FOR %s)"),
  LIKE(
      NUMBER,
      "tt",
      in -> Texts.isLike(in.text(0), in.text(1)) ? 1 : 0,
      "%s LIKE %s ESCAPE '\\'",
      "spark: %s LIKE %s",
      "hive: "),

  ROUND(NUMBER, "nw=0", in -> in.rounded(in.whole(1), RoundingMode.HALF_UP), "ROUND(%s, %s)"),
  FLOOR(NUMBER, "n", in -> in.rounded(0, RoundingMode.FLOOR), "FLOOR(%s)"),
  CEIL(NUMBER, "n", in -> in.rounded(0, RoundingMode.CEILING), "CEIL(%s)"),
  MOD(
      NUMBER,
      "nn",
      in -> in.number(1).signum() == 0 ? null : in.number(0).remainder(in.number(1)),
      "MOD(%s, NULLIF(%s, 0))"),

  /** Its argument is the run's instant. */
  NOW(DATE, "d", in -> in.number(0), "%s"),
  TO_DATE(DATE, "d", in -> in.time().truncatedTo(ChronoUnit.DAYS), "CAST(%s AS DATE)"),
  YEAR(NUMBER, "d", in -> in.time().getYear(), "EXTRACT(YEAR FROM %s)"),
  MONTH(NUMBER, "d", in -> in.time().getMonthValue(), "EXTRACT(MONTH FROM %s)"),
  DAY(NUMBER, "d", in -> in.time().getDayOfMonth(), "EXTRACT(DAY FROM %s)"),
  HOUR(NUMBER, "d", in -> in.time().getHour(), "EXTRACT(HOUR FROM %s)"),
  MINUTE(NUMBER, "d", in -> in.time().getMinute(), "EXTRACT(MINUTE FROM %s)"),
  DOW(
      NUMBER,
      "d",
      in -> in.time().getDayOfWeek().getValue() % 7,
      "EXTRACT(DOW FROM %s)",
      "spark hive: (DAYOFWEEK(%s) - 1)",
      "trino: MOD(DAY_OF_WEEK(%s), 7)"),
  ADD_MONTHS(DATE, "dw", in -> in.time().plusMonths(in.whole(1)), "(%s + INTERVAL '%s' MONTH)"),
  ADD_DAYS(DATE, "dw", in -> in.time().plusDays(in.whole(1)), "(%s + INTERVAL '%s' DAY)"),
  ADD_SECONDS(DATE, "dw", in -> in.time().plusSeconds(in.whole(1)), "(%s + INTERVAL '%s' SECOND)");

  private static final Map<Operation, Builtin> BY_OPERATION =
      Arrays.stream(values()).collect(Collectors.toMap(Builtin::operation, each -> each));

  private final ColumnType result;
  private final String parameters;
  private final @Nullable String fallback;

  @SuppressWarnings("ImmutableEnumChecker") // It has no state.
  private final Function<Arguments, @Nullable Object> value;

  @SuppressWarnings("ImmutableEnumChecker") // Nobody changes it.
  private final List<String> sql;

  Builtin(
      ColumnType result,
      String parameters,
      Function<Arguments, @Nullable Object> value,
      String... sql) {
    String[] parts = parameters.split("=", -1);
    this.result = result;
    this.parameters = parts[0];
    this.fallback = parts.length > 1 ? parts[1] : null;
    this.value = value;
    this.sql = List.of(sql);
  }

  public static Optional<Builtin> of(Operation operation) {
    return Optional.ofNullable(BY_OPERATION.get(operation));
  }

  public Operation operation() {
    return Operation.valueOf(name());
  }

  public ColumnType result() {
    return result;
  }

  public int arity() {
    return parameters.length();
  }

  public ColumnType parameter(int index) {
    char letter = parameters.charAt(index);
    return letter == 't' ? TEXT : letter == 'd' ? DATE : NUMBER;
  }

  public boolean takesWhole(int index) {
    return parameters.charAt(index) == 'w';
  }

  /** Returns the constant that stands for a last argument which is left out. */
  public Optional<String> fallback() {
    return Optional.ofNullable(fallback);
  }

  /** Returns the format string of its SQL in a dialect, which takes the arguments' SQL. */
  public String sql(String dialect) {
    return sql.stream()
        .filter(form -> form.matches("[a-z ]*" + dialect + "[a-z ]*: .*"))
        .map(form -> form.substring(form.indexOf(':') + 2))
        .findFirst()
        .orElse(sql.get(0));
  }

  /**
   * Returns a text, an integer, a {@link BigDecimal}, a time or an infinity. For arguments that
   * PostgreSQL refuses, it throws an {@link ArithmeticException}.
   */
  @Nullable Object apply(Arguments in) {
    if (!in.hasInfinity()) {
      return value.apply(in);
    }
    boolean keepsInfinity = this == YEAR || (result == parameter(0) && this != MOD);
    return keepsInfinity || in.get(0) instanceof BigDecimal ? in.get(0) : null;
  }
}
