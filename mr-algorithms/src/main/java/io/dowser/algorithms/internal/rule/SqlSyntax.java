package io.dowser.algorithms.internal.rule;

import io.dowser.InputException;
import io.dowser.algorithms.SqlDialect;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.avro.ColumnType;
import io.dowser.internal.Messages;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * What SQL engines spell differently. The operands are SQL already.
 *
 * @param inert makes a name or a constant safe for the file in which the SQL will stand
 */
public record SqlSyntax(SqlDialect dialect, UnaryOperator<String> inert) {
  private static final int MOST_CHARS = 1 << 22;

  /** Returns a name in quotes. A fault throws an {@link InputException}. */
  public String identifier(String name) {
    boolean plain = name.chars().noneMatch(Messages::isHidden);
    if (!plain && dialect != SqlDialect.ANSI && dialect != SqlDialect.POSTGRES) {
      throw new InputException(
          "The name %s has a control character, for which %s has no escape. Rename the column."
              .formatted(Messages.quoted(name), OptionText.of(dialect)));
    }
    String quote = isHiveLike() ? "`" : "\"";
    String quoted = quote + name.replace(quote, quote + quote) + quote;
    return inert.apply(plain ? quoted : "U&" + escaped(quoted, "\\", "\\"));
  }

  /** Tells whether the engine can add a UNIQUE constraint to a table. */
  public boolean addsConstraints() {
    return dialect == SqlDialect.ANSI || dialect == SqlDialect.POSTGRES;
  }

  /** Returns a field of a nested record, whose name has dots between its parts. */
  public String field(String name) {
    String[] parts = name.split("\\.", -1);
    return (dialect == SqlDialect.POSTGRES ? "(%s)." : "%s.").formatted(identifier(parts[0]))
        + Arrays.stream(parts).skip(1).map(this::identifier).collect(Collectors.joining("."));
  }

  static String bounded(String sql) {
    if (sql.length() > MOST_CHARS) {
      throw new UnexportableException("Its SQL would be too long. Split it into several rules.");
    }
    return sql;
  }

  String string(String text) {
    return inert.apply(quoted(text));
  }

  private String quoted(String text) {
    if (isHiveLike()) {
      // Both replace ${name} before they parse.
      return "'"
          + escaped(text.replace("\\", "\\\\").replace("'", "\\'"), "\\u", ";")
              .replace("${", "$\\u007b")
          + "'";
    }
    String quoted = "'" + text.replace("'", "''") + "'";
    if (text.chars().noneMatch(Messages::isHidden)) {
      return quoted;
    }
    return dialect == SqlDialect.DUCKDB
        ? quoted
            .chars()
            .mapToObj(
                c -> Messages.isHidden(c) ? "' || chr(" + c + ") || '" : String.valueOf((char) c))
            .collect(Collectors.joining("", "(", ")"))
        : "U&" + escaped(quoted, "\\", "\\");
  }

  /**
   * Returns an equality in which null equals null.
   *
   * @param oneType whether both sides are of the very same SQL type
   */
  String same(String one, String other, boolean oneType) {
    // PostgreSQL cannot hash IS NOT DISTINCT FROM, so a join on it tries all pairs. Arrays compare
    // their nulls as equal, and are hashed.
    if (dialect == SqlDialect.POSTGRES && oneType) {
      return "ARRAY[" + one + "] = ARRAY[" + other + "]";
    }
    return one + (isHiveLike() ? " <=> " : " IS NOT DISTINCT FROM ") + other;
  }

  String different(String one, String other) {
    return isHiveLike()
        ? "NOT (" + one + " <=> " + other + ")"
        : one + " IS DISTINCT FROM " + other;
  }

  /** Returns a test that a pattern matches the whole text. */
  String matches(String text, String pattern) {
    // DuckDB has RE2 too, but knows a later Unicode.
    boolean isNative = dialect == SqlDialect.DUCKDB && !pattern.matches("(?s).*\\\\[pP].*");
    String own = isNative ? pattern : new PatternSql(dialect).of(pattern);
    return switch (dialect) {
      case POSTGRES -> text + " ~ " + string("^(?:" + own + ")$");
      case DUCKDB -> "regexp_full_match(" + text + ", " + string(own) + ")";
      case SPARK, HIVE -> text + " RLIKE " + string("\\A(?:" + own + ")\\z");
      case ANSI, TRINO -> "REGEXP_LIKE(" + text + ", " + string("\\A(?:" + own + ")\\z") + ")";
    };
  }

  String length(String text) {
    return (dialect == SqlDialect.ANSI ? "CHAR_LENGTH(" : "LENGTH(") + text + ")";
  }

  /** Returns a date, or a time of day, as a number of seconds. */
  String seconds(String date) {
    String form =
        switch (dialect) {
          case ANSI, POSTGRES -> "EXTRACT(EPOCH FROM %1$s)";
          case DUCKDB -> "(epoch_us(%1$s) * 0.000001)";
          case SPARK -> "(unix_micros(%2$s) * 0.000001)";
          // Before 1970, Hive rounds a fraction up or down, as its plan has it.
          case HIVE -> "(unix_timestamp(CAST(SUBSTR(CONCAT(%2$s), 1, 19) AS TIMESTAMP)) + %3$s)";
          case TRINO -> "(CAST(to_unixtime(date_trunc('second', %2$s)) AS BIGINT) + %3$s)";
        };
    String fraction = decimal("CONCAT('0', SUBSTR(" + text(timestamp(date)) + ", 20))", 1, 9);
    return form.formatted(date, timestamp(date), fraction);
  }

  /** Returns a constant, from a date or a time of day in ISO 8601. */
  String dateLiteral(String plain) {
    boolean isTime = plain.indexOf(':') == 2;
    if (plain.matches(".*\\.\\d{7,}")
        && dialect != SqlDialect.TRINO
        && dialect != SqlDialect.HIVE) {
      throw new UnexportableException("This engine's times end at microseconds.");
    }
    if (isTime && plain.startsWith("24") && dialect == SqlDialect.TRINO) {
      throw new UnexportableException("Trino has no time 24:00.");
    }
    return (isTime ? "TIME '" : plain.contains("T") ? "TIMESTAMP '" : "DATE '")
        + plain.replace('T', ' ')
        + "'";
  }

  void requireTimes() {
    if (isHiveLike()) {
      throw new UnexportableException("This engine has no type for a time of day.");
    }
  }

  /** Tells whether arithmetic needs {@link ArithmeticSql}. */
  boolean hasShortDecimals() {
    return dialect != SqlDialect.POSTGRES && dialect != SqlDialect.ANSI;
  }

  /** Returns text as a number. */
  String asNumber(String text) {
    return dialect == SqlDialect.POSTGRES ? "CAST(" + text + " AS NUMERIC)" : decimal(text, 28, 10);
  }

  /** Returns a number to compute with. By way of text, a float is the decimal that it prints as. */
  String widened(String number) {
    return dialect == SqlDialect.POSTGRES ? asNumber(text(number)) : "(" + number + " * 1.0)";
  }

  String quotient(String top, String bottom) {
    return dialect == SqlDialect.POSTGRES
        ? "CAST(TO_CHAR(CAST(%s AS NUMERIC(1000, 500)) / NULLIF(%s, 0), '9.%sEEEE') AS NUMERIC)"
            .formatted(top, bottom, "9".repeat(33))
        : "(%s / NULLIF(%s, 0))".formatted(top, bottom);
  }

  /** Returns the standard deviation of a sample. */
  String deviation(String number) {
    return switch (dialect) {
      case ANSI -> "STDDEV_SAMP(" + number + ")";
      case POSTGRES -> quotient("STDDEV_SAMP(CAST(" + number + " AS NUMERIC(500, 200)))", "1");
      default ->
          "CASE WHEN COUNT(%1$s) < 2 THEN NULL WHEN MIN(%1$s) = MAX(%1$s) THEN 0 ELSE STDDEV_SAMP(%2$s) END"
              .formatted(number, asDouble(number));
    };
  }

  private static boolean isNumber(String sql) {
    return sql.matches("-?[0-9.]+");
  }

  /** Tells whether a column of floats may compare with a constant unlike its printed values. */
  boolean misleadsFloats(String constant) {
    if (dialect == SqlDialect.ANSI || !isNumber(constant)) {
      return false;
    }
    BigDecimal number = new BigDecimal(constant);
    float near = number.floatValue();
    // These engines round the constant to a float. The others widen the float.
    boolean rounds = dialect == SqlDialect.DUCKDB || dialect == SqlDialect.TRINO;
    return !(rounds && number.precision() <= 6 && number.scale() <= 6)
        && !(Float.isFinite(near)
            && new BigDecimal(near).compareTo(number) == 0
            && new BigDecimal(Float.toString(near)).compareTo(number) == 0);
  }

  /**
   * Returns two values that compare as two numbers of any types do in their printed form.
   *
   * @param scales the decimals to try where both are the same double
   */
  List<String> comparable(String one, String other, int... scales) {
    if (!hasShortDecimals()) {
      return List.of(widened(one), widened(other));
    }
    StringBuilder exact = new StringBuilder();
    for (int scale : scales) {
      String cast = dialect == SqlDialect.HIVE ? "CAST" : "TRY_CAST";
      String difference = "%1$s(%2$s AS DECIMAL(37, %4$s)) - %1$s(%3$s AS DECIMAL(37, %4$s))";
      exact.append(sign(difference.formatted(cast, text(one), text(other), scale))).append(", ");
    }
    return List.of(
        "CASE WHEN %1$s = %2$s THEN COALESCE(%3$s0) ELSE SIGN(%1$s - %2$s) END"
            .formatted(asDouble(one), asDouble(other), exact),
        "0");
  }

  /** DuckDB keeps the product of two narrow decimals narrow, and so would overflow. */
  String decimal(String value, int whole, int scale) {
    return "CAST(%s AS DECIMAL(%s, %s))"
        .formatted(value, dialect == SqlDialect.DUCKDB ? 38 : whole + scale, scale);
  }

  String asDouble(String number) {
    return "CAST(" + text(number) + " AS DOUBLE)";
  }

  String text(String value) {
    if (isNumber(value)) {
      return "'" + value + "'";
    }
    // On Hive a cast to a string first rounds a decimal to DECIMAL(38, 18), and so does SIGN.
    return switch (dialect) {
      case HIVE -> "CONCAT(" + value + ")";
      case SPARK -> "CAST(" + value + " AS STRING)";
      default -> "CAST(" + value + " AS VARCHAR)";
    };
  }

  String sign(String decimal) {
    return "SIGN(" + (dialect == SqlDialect.HIVE ? asDouble(decimal) : decimal) + ")";
  }

  /** Returns an integer that stops the query, since the engine cannot do something exactly. */
  String failure(String task) {
    String message = "'Dowser: this engine has too few digits for " + task + "'";
    return switch (dialect) {
      case DUCKDB -> "CAST(error(" + message + ") AS INT)";
      case SPARK -> "CAST(raise_error(" + message + ") AS INT)";
      case TRINO -> "CAST(fail(" + message + ") AS INT)";
      default -> "CAST(assert_true(" + message + " = '') AS INT)";
    };
  }

  /** Returns a value in its plain spelling, which {@code matches} and {@code length} see. */
  String spelled(String value, ColumnType type) {
    return switch (type) {
      // Hive spells a boolean in capitals. Unlike such text, it casts to a number.
      case TEXT ->
          dialect == SqlDialect.HIVE
              ? "IF(%1$s IN ('TRUE', 'FALSE') AND CAST(%2$s AS INT) >= 0, LOWER(%1$s), %1$s)"
                  .formatted(text(value), value)
              : text(value);
      case NUMBER -> trimmed(withPoint(value));
      case DATE -> {
        // A cast to a timestamp would cost DuckDB the nanoseconds.
        String text =
            dialect == SqlDialect.DUCKDB
                ? "REPLACE(" + text(value) + ", '+00', '')"
                : text(timestamp(value));
        yield "REPLACE(REGEXP_REPLACE(%s, ' 00:00:00$', ''), ' ', 'T')"
            .formatted(dialect == SqlDialect.TRINO ? trimmed(text) : text);
      }
    };
  }

  /** Returns a number as text with a point and no exponent. */
  private String withPoint(String number) {
    if (!hasShortDecimals()) {
      return text(dialect == SqlDialect.ANSI ? asNumber(number) : widened(number) + " * 1.0");
    }
    String text = text(number);
    String small = decimal(text, 1, 37);
    return ("CASE WHEN %1$s = 0 THEN '0.' WHEN UPPER(%2$s) NOT LIKE '%%E%%' THEN CONCAT(%2$s, IF(%2$s LIKE '%%.%%', '', '.'))"
            + " WHEN ABS(%1$s) BETWEEN 1E-20 AND 1 THEN %3$s WHEN ABS(%1$s) BETWEEN 1 AND 1E25 THEN %4$s WHEN %1$s IS NOT NULL THEN %5$s END")
        .formatted(
            number,
            text,
            dialect == SqlDialect.SPARK
                ? "format_number(%s, '0.%s')".formatted(small, "0".repeat(37))
                : text(small),
            text(decimal(text, 26, 12)),
            text(failure("the plain spelling of a number")));
  }

  /** Drops the zeros that end a fraction, and then a bare point. */
  private String trimmed(String text) {
    return dialect == SqlDialect.HIVE
        ? "REGEXP_REPLACE(REGEXP_REPLACE(%s, '([.][0-9]*?)0*$', '$1'), '[.]$', '')".formatted(text)
        : "TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM " + text + "))";
  }

  String timestamp(String date) {
    return dialect == SqlDialect.TRINO
        ? "CAST(CAST(%s AS TIMESTAMP(9) WITH TIME ZONE) AT TIME ZONE 'UTC' AS TIMESTAMP(9))"
            .formatted(date)
        : "CAST(" + date + " AS TIMESTAMP)";
  }

  /** Returns the order of a window in which any will do. Spark demands one. */
  String anyOrder() {
    return dialect == SqlDialect.SPARK ? "ORDER BY 1" : "";
  }

  private boolean isHiveLike() {
    return dialect == SqlDialect.SPARK || dialect == SqlDialect.HIVE;
  }

  /** Writes control characters, and some more, as a prefix and four hexadecimal digits. */
  private static String escaped(String text, String prefix, String more) {
    return text.chars()
        .mapToObj(
            c ->
                Messages.isHidden(c) || more.indexOf(c) >= 0
                    ? prefix + HexFormat.of().toHexDigits((char) c)
                    : String.valueOf((char) c))
        .collect(Collectors.joining());
  }
}
