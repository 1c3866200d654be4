package io.dowser.testing;

import io.dowser.algorithms.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Makes random conditions on a table of two numbers, two texts and two dates. Each comes as a rule
 * file has it and as DuckDB does, so that neither is derived from the other by the product.
 */
public final class RandomConditions {
  /** The names, which need quotes of every sort. */
  public static final List<String> COLUMNS =
      List.of("length", "net `$ total", "order", "a\"b", "day", "until");

  public static final String TYPES =
      """
      set column-type length number
      set column-type "net `$ total" number
      set column-type order text
      set column-type "a\\"b" text
      set column-type day date
      set column-type until date
      """;

  private static final List<String> NUMBERS = List.of("-2", "0", "1", "2.5", "3", "100");
  private static final List<String> TEXTS = List.of("a", "ab", "b", "it's", "x\\y", "z7");
  private static final List<String> DATES =
      List.of("2024-01-31", "2024-02-01", "2024-02-01T12:00:00", "2024-03-01");

  /** One expression in both spellings. */
  public record Both(String rule, String duckDb) {}

  private final Random random;

  public RandomConditions(long seed) {
    this.random = new Random(seed);
  }

  /** Returns rows in which a sixth of the cells are null. */
  public List<List<String>> rows(int count) {
    List<List<String>> domains =
        List.of(List.of("-2", "0", "1", "3", "100"), NUMBERS, TEXTS, TEXTS, DATES, DATES);
    return Stream.generate(
            () ->
                domains.stream()
                    .map(domain -> random.nextInt(6) == 0 ? null : any(domain))
                    .toList())
        .limit(count)
        .toList();
  }

  public Both test(int depth) {
    String sign = any(List.of("=", "!=", "<>", "<", "<=", ">", ">="));
    String not = random.nextInt(3) == 0 ? "not " : "";
    int type = random.nextInt(3);
    return switch (random.nextInt(depth == 0 ? 7 : 11)) {
      case 0, 1 ->
          same(
              "%s " + sign + " %s",
              value(type, depth),
              random.nextBoolean() ? constant(type) : value(type, depth));
      case 2 -> same("%s " + sign + " %s", constant(type), value(type, depth));
      case 3 ->
          same(
              "%s " + not + "between %s and %s",
              value(type, depth),
              constant(type),
              random.nextBoolean() ? constant(type) : column(type));
      case 4 ->
          same(
              "%s " + not + "in (%s, %s)",
              value(type, depth),
              constant(type),
              random.nextBoolean() ? constant(type) : column(type));
      case 5 -> same("%s IS " + not + "null", value(type, depth));
      case 6 -> {
        String pattern = any(List.of("a", "[a-z]{2}", "a|b", ".*[0-9]", "x\\\\y"));
        yield both(
            "%s " + not + "matches '" + pattern + "'",
            "(" + not + "regexp_full_match(%s, '" + pattern + "'))",
            column(1));
      }
      case 7 -> same("%s and %s", test(depth - 1), test(depth - 1));
      case 8 -> same("%s OR %s", test(depth - 1), test(depth - 1));
      case 9 -> same("not %s", test(depth - 1));
      default -> same("not (%s)", test(depth - 1));
    };
  }

  private Both value(int type, int depth) {
    if (type != 0 || depth == 0) {
      return column(type);
    }
    return switch (random.nextInt(9)) {
      case 0, 1 ->
          same(
              "%s " + any(List.of("+", "-", "*")) + " %s",
              value(0, depth - 1),
              random.nextBoolean() ? constant(0) : value(0, depth - 1));
      // Halves and quarters are exact in every engine.
      case 2 ->
          both(
              "(%s / (length - length + %s))",
              "(%s / nullif(length - length + %s, 0))",
              column(0),
              text(any(List.of("0", "2", "-4"))));
      case 3 -> same("abs(%s)", value(0, depth - 1));
      case 4 -> same("- (%s)", value(0, depth - 1));
      case 5 -> same("length(%s)", column(1));
      case 6 ->
          both(
              "(%s - %s)",
              "(date_diff('hour', %2$s, %1$s) / 24)",
              column(2),
              random.nextBoolean() ? column(2) : constant(2));
      default -> column(0);
    };
  }

  private Both column(int type) {
    String name = COLUMNS.get(2 * type + random.nextInt(2));
    return new Both(Column.named(name).toString(), '"' + name.replace("\"", "\"\"") + '"');
  }

  private Both constant(int type) {
    String value = any(List.of(NUMBERS, TEXTS, DATES).get(type));
    String quoted = type == 0 ? value : "'" + value.replace("'", "''") + "'";
    return new Both(quoted, (type == 2 ? "TIMESTAMP " : "") + quoted);
  }

  private static Both text(String text) {
    return new Both(text, text);
  }

  private static Both same(String form, Both... parts) {
    return both(form, form, parts);
  }

  private static Both both(String rule, String duckDb, Both... parts) {
    return new Both(
        rule.formatted(Arrays.stream(parts).map(Both::rule).toArray()),
        duckDb.formatted(Arrays.stream(parts).map(Both::duckDb).toArray()));
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
