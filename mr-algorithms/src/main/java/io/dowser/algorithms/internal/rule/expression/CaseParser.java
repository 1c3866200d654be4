package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Cases;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads a "case", whose branches are all values or all conditions. Its words are not reserved.
 *
 * @param any reads a value or a condition
 */
record CaseParser(
    ExpressionLexer tokens,
    Supplier<Expression> value,
    Supplier<Expression> condition,
    Supplier<Expression> any) {
  /** What comes next is nothing that may follow a column named case. */
  static final Pattern START =
      Pattern.compile(
          "(?i)case(?![\\p{L}\\p{M}\\p{N}_])\\s*+(?:['\"(:0-9]|(?!(?:and|or|not|between|in|is|matches|where|allow|warn|group|i?like|then|else|end|as|from|for)(?![\\p{L}\\p{M}\\p{N}_])(?!\\s+when\\b))[\\p{L}_])");

  private static final Pattern WHEN = Pattern.compile("(?i)when\\b");

  Expression read() {
    String remedy = "Write case when CONDITION then VALUE else VALUE end.";
    int at = tokens.position();
    int start = tokens.next();
    tokens.take("case");
    Expression subject = tokens.isAt(WHEN) ? null : value.get();
    List<Expression> operands = new ArrayList<>();
    tokens.expect("when", remedy);
    do {
      operands.add(
          subject == null ? condition.get() : Shorthands.of(Operation.EQUAL, subject, value.get()));
      tokens.expect("then", remedy);
      operands.add(branch());
    } while (tokens.take("when"));
    operands.add(tokens.take("else") ? branch() : Expression.leaf(Operation.NULL, "", at));
    tokens.expect("end", remedy);
    Expression read = Expression.of(Operation.CASE, at, operands);
    if (Cases.branches(operands).stream().noneMatch(Expression::isTest)) {
      return read;
    }
    Expression test = Shorthands.asTest(read);
    if (!test.isTest()) {
      throw tokens.mistake(
          start, "the case has both conditions and values as its results. Give it only one kind.");
    }
    return test;
  }

  private Expression branch() {
    int at = tokens.position();
    return tokens.take("null") ? Expression.leaf(Operation.NULL, "", at) : any.get();
  }
}
