package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.internal.Operation;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A span of time that is added to a date, in the order in which PostgreSQL adds its parts.
 *
 * @param amounts the months, the days and the seconds
 */
record Interval(Map<Operation, Long> amounts) {
  /** A column named interval is never followed by a constant. */
  static final Pattern START = Pattern.compile("(?i)interval(\\s*'|\\s+[0-9])");

  private record Unit(String name, Operation adds, int times) {}

  private static final List<Unit> UNITS =
      List.of(
          new Unit("year", Operation.ADD_MONTHS, 12),
          new Unit("month", Operation.ADD_MONTHS, 1),
          new Unit("week", Operation.ADD_DAYS, 7),
          new Unit("day", Operation.ADD_DAYS, 1),
          new Unit("hour", Operation.ADD_SECONDS, 3600),
          new Unit("minute", Operation.ADD_SECONDS, 60),
          new Unit("second", Operation.ADD_SECONDS, 1));
  private static final Pattern PART =
      Pattern.compile("\\s*([-+]?[0-9]{1,9})\\s*([a-z]+?)s?\\b\\s*");

  /** Reads interval '3' day, or interval '1 day 6 hours'. */
  static Interval read(ExpressionLexer tokens) {
    int start = tokens.next();
    tokens.take("interval");
    String text = tokens.string().or(tokens::number).orElse("").toLowerCase(Locale.ROOT);
    for (Unit unit : UNITS) {
      if (tokens.take(unit.name()) || tokens.take(unit.name() + "s")) {
        text += " " + unit.name();
        break;
      }
    }
    Map<Operation, Long> amounts = new EnumMap<>(Operation.class);
    Matcher part = PART.matcher(text);
    do {
      Optional<Unit> unit =
          part.lookingAt()
              ? UNITS.stream().filter(each -> each.name().equals(part.group(2))).findFirst()
              : Optional.empty();
      if (unit.isEmpty()) {
        throw tokens.mistake(
            start,
            "this is no interval. Give whole numbers of years, months, weeks, days, hours, minutes or seconds, as in interval '3' day or interval '1 day 6 hours'.");
      }
      long amount = Long.parseLong(part.group(1)) * unit.get().times();
      if (Math.abs(amounts.merge(unit.get().adds(), amount, Long::sum)) > Integer.MAX_VALUE) {
        throw tokens.mistake(start, "the interval is too long for its unit. Use a larger unit.");
      }
    } while (part.region(part.end(), text.length()).regionStart() < text.length());
    return new Interval(amounts);
  }

  /** Returns a date with the interval added some times: 1 or -1. */
  Expression addTo(Expression date, int times) {
    Expression moved = date;
    for (Map.Entry<Operation, Long> part : amounts.entrySet()) {
      String amount = Long.toString(times * part.getValue());
      moved =
          Shorthands.of(
              part.getKey(), moved, Expression.leaf(Operation.NUMBER, amount, date.position()));
    }
    return moved;
  }
}
