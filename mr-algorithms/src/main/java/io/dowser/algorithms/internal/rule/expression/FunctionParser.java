package io.dowser.algorithms.internal.rule.expression;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.internal.OptionText;
import io.dowser.avro.internal.Operation;
import io.dowser.internal.ColumnNames;
import io.dowser.internal.Messages;
import io.dowser.scan.internal.expression.Builtin;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a call of a function. Its name is not reserved: it is known by the bracket behind it.
 *
 * @param value reads an argument
 */
record FunctionParser(ExpressionLexer tokens, Supplier<Expression> value) {
  private static final int MOST_ARGUMENTS = 100;
  private static final Pattern CALL = Pattern.compile(Lexicon.WORD + "\\s*\\(");
  private static final Pattern SIDE =
      Pattern.compile("(?i)(both|leading|trailing)\\b\\s*+[^-+*/|,)]");
  private static final List<Builtin> FIELDS =
      List.of(Builtin.YEAR, Builtin.MONTH, Builtin.DAY, Builtin.HOUR, Builtin.MINUTE, Builtin.DOW);

  /** For each name, what reads the arguments of a call that begins at a position. */
  private static final Map<String, BiFunction<FunctionParser, Integer, Expression>> FORMS =
      new TreeMap<>();

  static {
    for (Builtin plain :
        List.of(
            Builtin.LOWER,
            Builtin.UPPER,
            Builtin.ROUND,
            Builtin.FLOOR,
            Builtin.CEIL,
            Builtin.MOD)) {
      FORMS.put(
          OptionText.of(plain), (in, at) -> in.call(plain, at, in.arguments(1, MOST_ARGUMENTS)));
    }
    FORMS.put("abs", (in, at) -> Expression.of(Operation.ABS, at, in.arguments(1, 1)));
    FORMS.put("length", (in, at) -> Expression.of(Operation.LENGTH, at, in.arguments(1, 1)));
    FORMS.put("now", (in, at) -> Expression.of(Operation.NOW, at, List.of()));
    FORMS.put("coalesce", (in, at) -> Shorthands.coalesce(at, in.arguments(2, MOST_ARGUMENTS)));
    FORMS.put("nullif", (in, at) -> Shorthands.nullIf(at, in.arguments(2, 2)));
    FORMS.put(
        "least",
        (in, at) -> Shorthands.extreme(Operation.AT_MOST, at, in.arguments(2, MOST_ARGUMENTS)));
    FORMS.put(
        "greatest",
        (in, at) -> Shorthands.extreme(Operation.AT_LEAST, at, in.arguments(2, MOST_ARGUMENTS)));
    FORMS.put("raw", FunctionParser::raw);
    FORMS.put("trim", FunctionParser::trim);
    FORMS.put("substring", FunctionParser::substring);
    FORMS.put("cast", FunctionParser::cast);
    FORMS.put("extract", FunctionParser::extract);
  }

  /** Returns the call that comes next, if one does. */
  Optional<Expression> read() {
    int at = tokens.position();
    int start = tokens.next();
    String name = tokens.peek(Lexicon.WORD);
    for (String known : FORMS.keySet()) {
      if (known.equalsIgnoreCase(name) && tokens.takeCall(known)) {
        Expression call = requireNonNull(FORMS.get(known)).apply(this, at);
        tokens.expect(")", "Close the bracket after the last argument of " + known + ".");
        return Optional.of(call);
      }
    }
    if (tokens.isAt(CALL) && !Lexicon.isReserved(name)) {
      throw tokens.mistake(
          start, "there is no function " + Messages.cell(name) + ". " + advice(name));
    }
    return Optional.empty();
  }

  private static String advice(String unknown) {
    String typed = unknown.toLowerCase(Locale.ROOT);
    List<String> names =
        Stream.concat(FORMS.keySet().stream(), AggregateParser.NAMES.stream()).sorted().toList();
    return ColumnNames.nearest(names, typed)
            .or(
                () ->
                    names.stream()
                        .filter(name -> name.startsWith(typed) || typed.contains(name))
                        .findFirst())
            .or(() -> names.stream().filter(name -> sorted(name).equals(sorted(typed))).findFirst())
            .map(name -> "Did you mean " + name + "? ")
            .orElse("")
        + "The functions are "
        + String.join(", ", names)
        + ".";
  }

  private static List<Integer> sorted(String letters) {
    return letters.chars().sorted().boxed().toList();
  }

  private List<Expression> arguments(int fewest, int most) {
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(value.get());
    } while (arguments.size() < most && tokens.take(","));
    if (arguments.size() < fewest) {
      throw tokens.expected("','", "The function takes another argument.");
    }
    return arguments;
  }

  private Expression call(Builtin function, int at, List<Expression> given) {
    List<Expression> operands = new ArrayList<>(given);
    int last = function.arity() - 1;
    if (given.size() == last) {
      Operation kind = function.takesWhole(last) ? Operation.NUMBER : Operation.STRING;
      function.fallback().ifPresent(text -> operands.add(Expression.leaf(kind, text, at)));
    }
    if (operands.size() != function.arity()) {
      throw tokens.mistake(
          tokens.next(),
          "%s takes %s%s. Correct the call."
              .formatted(
                  OptionText.of(function),
                  function.fallback().isPresent() ? last + " or " : "",
                  Messages.count(function.arity(), "argument")));
    }
    return Expression.of(function.operation(), at, operands);
  }

  private Expression raw(int at) {
    int start = tokens.next();
    Expression column = value.get().asColumn();
    if (!column.is(Operation.COLUMN)) {
      throw tokens.mistake(start, "raw takes a column and nothing else. Write raw(NAME).");
    }
    return Expression.of(Operation.RAW, at, List.of(column));
  }

  private Expression trim(int at) {
    Builtin function = Builtin.TRIM;
    boolean hasSide = tokens.isAt(SIDE);
    if (hasSide && !tokens.take("both")) {
      function = tokens.take("trailing") ? Builtin.RTRIM : Builtin.LTRIM;
      hasSide = function == Builtin.RTRIM || tokens.take("leading");
    }
    boolean onlySpaces = hasSide && tokens.take("from");
    List<Expression> arguments = arguments(1, onlySpaces ? 1 : MOST_ARGUMENTS);
    if (!onlySpaces && tokens.take("from")) {
      arguments.add(0, value.get());
    }
    return call(function, at, arguments);
  }

  private Expression substring(int at) {
    List<Expression> arguments = arguments(1, MOST_ARGUMENTS);
    if (arguments.size() == 1 && tokens.take("from")) {
      arguments.add(value.get());
    }
    if (tokens.take("for")) {
      if (arguments.size() == 1) {
        arguments.add(Expression.leaf(Operation.NUMBER, "1", at));
      }
      arguments.add(value.get());
    }
    return call(Builtin.SUBSTRING, at, arguments);
  }

  private Expression cast(int at) {
    List<Expression> arguments = arguments(1, 1);
    String remedy =
        "Write cast(… as date). For other types, add a line 'set column-type NAME TYPE'.";
    tokens.expect("as", remedy);
    tokens.expect("date", remedy);
    return call(Builtin.TO_DATE, at, arguments);
  }

  private Expression extract(int at) {
    for (Builtin field : FIELDS) {
      if (tokens.take(field.name())) {
        tokens.expect("from", "Write extract(year from placed).");
        return call(field, at, arguments(1, 1));
      }
    }
    throw tokens.expected("a part of a date", "Give " + OptionText.either(FIELDS) + ".");
  }
}
