package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.internal.Operation;
import io.dowser.internal.Messages;
import io.dowser.scan.internal.expression.Arithmetic;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The words, names, constants and signs of an expression. It also rebuilds the text that it takes.
 */
final class ExpressionLexer {
  private static final Pattern NUMBER =
      Pattern.compile("([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][+-]?[0-9]++)?(?![\\w.])");
  private static final Pattern PARAMETER = Pattern.compile(":" + Lexicon.WORD);
  private final String line;
  private final StringBuilder taken = new StringBuilder();
  private int end;
  private int next;

  ExpressionLexer(String line, int start) {
    this.line = line;
    moveTo(start);
  }

  /** Returns where the last token ends in the line. */
  int end() {
    return end;
  }

  /** Returns where the next token begins in the line. */
  int next() {
    return next;
  }

  /** Returns where the next token will stand in {@link #text}. */
  int position() {
    return taken.length() + (next > end && !taken.isEmpty() ? 1 : 0);
  }

  String text() {
    return taken.toString();
  }

  /** Takes a sign, or a whole word in any letter case, if it comes next. */
  boolean take(String token) {
    boolean found =
        Character.isLetter(token.charAt(0))
            ? token.equalsIgnoreCase(peek(Lexicon.WORD))
            : line.startsWith(token, next);
    if (found) {
      accept(line.substring(next, next + token.length()), token.length());
    }
    return found;
  }

  /** Takes a function's name and its bracket. Without the bracket the word is a column. */
  boolean takeCall(String function) {
    return function.equalsIgnoreCase(peek(Lexicon.WORD))
        && line.substring(next + function.length()).stripLeading().startsWith("(")
        && take(function)
        && take("(");
  }

  Optional<String> number() {
    String number = peek(NUMBER);
    return number.isEmpty() ? Optional.empty() : Optional.of(accept(number, number.length()));
  }

  /** Takes a plain word that is not reserved, or a name in double quotes. */
  Optional<String> name() {
    if (line.startsWith("\"", next)) {
      int close = closing(next, '"', true);
      String name = unescape(line.substring(next, close + 1));
      accept(Messages.quoted(name), close + 1 - next);
      return Optional.of(name);
    }
    String word = peek(Lexicon.WORD);
    return word.isEmpty() || Lexicon.isReserved(word)
        ? Optional.empty()
        : Optional.of(accept(word, word.length()));
  }

  /** Takes text in single quotes, which after an E has JSON's escapes. */
  Optional<String> string() {
    boolean escapes = line.regionMatches(true, next, "E'", 0, 2);
    int open = escapes ? next + 1 : next;
    if (!line.startsWith("'", open)) {
      return Optional.empty();
    }
    int close = closing(open, '\'', escapes);
    String inside = line.substring(open + 1, close);
    String value = escapes ? unescape(asJson(inside)) : inside.replace("''", "'");
    String source = line.substring(next, close + 1);
    accept(
        source.chars().anyMatch(Messages::isHidden) ? Lexicon.string(value) : source,
        source.length());
    return Optional.of(value);
  }

  void expect(String token, String remedy) {
    if (!take(token)) {
      throw expected("'" + token + "'", remedy);
    }
  }

  /** Takes a constant, a parameter or a name. */
  Expression leaf() {
    int at = position();
    int start = next;
    if (take("null")) {
      throw mistake(
          start,
          "a comparison with null is always unknown, and so would always pass. Write 'is null' or 'is not null'.");
    }
    Operation named = Lexicon.isValueWord(peek(Lexicon.WORD)) ? Operation.WORD : Operation.COLUMN;
    Expression leaf =
        string()
            .map(text -> Expression.leaf(Operation.STRING, text, at))
            .or(() -> number().map(text -> Expression.leaf(Operation.NUMBER, text, at)))
            .or(() -> parameter().map(text -> Expression.leaf(Operation.PARAMETER, text, at)))
            .or(() -> name().map(text -> Expression.leaf(named, text, at)))
            .orElseThrow(
                () ->
                    expected(
                        "a column, a number or text in single quotes",
                        "Put a name that is a reserved word or no plain word in double quotes."));
    if (leaf.is(Operation.NUMBER) && !isWithinLimit(leaf.text())) {
      throw mistake(
          start,
          "the number has more than "
              + Messages.count(Arithmetic.MOST_DIGITS, "digit")
              + " before or after its point. Write a shorter one.");
    }
    return leaf;
  }

  private static boolean isWithinLimit(String number) {
    return number.length() <= 2 * Arithmetic.MOST_DIGITS + 1
        && !number.matches(".*[eE][+-]?0*+[0-9]{9,}")
        && Arithmetic.isWithinLimit(new BigDecimal(number));
  }

  /** Takes a colon and the word that touches it, and returns the word. */
  private Optional<String> parameter() {
    String source = peek(PARAMETER);
    return source.isEmpty()
        ? Optional.empty()
        : Optional.of(accept(source, source.length()).substring(1));
  }

  IllegalArgumentException expected(String what, String remedy) {
    return Excerpt.expected(line, next, what, remedy);
  }

  IllegalArgumentException mistake(int position, String problem) {
    return Excerpt.mistake(line, position, "at character " + (position + 1) + ", " + problem);
  }

  private int closing(int open, char quote, boolean escapes) {
    for (int at = open + 1; at < line.length(); at++) {
      if ((escapes && line.charAt(at) == '\\') || (quote == '\'' && line.startsWith("''", at))) {
        at++;
      } else if (line.charAt(at) == quote) {
        return at;
      }
    }
    throw mistake(open, "the quote is not closed. Close it.");
  }

  private static String asJson(String inside) {
    StringBuilder json = new StringBuilder("\"");
    for (int at = 0; at < inside.length(); at++) {
      char c = inside.charAt(at);
      if (c == '\\' || c == '\'') {
        char second = inside.charAt(++at);
        json.append(second == '\'' ? "'" : "\\" + second);
      } else {
        json.append(c == '"' ? "\\\"" : String.valueOf(c));
      }
    }
    return json.append('"').toString();
  }

  private String unescape(String json) {
    return Lexicon.unescape(json)
        .orElseThrow(
            () ->
                mistake(
                    next,
                    "the text in quotes has an escape that JSON lacks. Write a backslash as two."));
  }

  String peek(Pattern pattern) {
    Matcher matcher = pattern.matcher(line).region(next, line.length());
    return matcher.lookingAt() ? matcher.group() : "";
  }

  private String accept(String source, int length) {
    taken.append(position() > taken.length() ? " " : "").append(source);
    moveTo(next + length);
    return source;
  }

  private void moveTo(int position) {
    end = position;
    next = Lexicon.skipSpace(line, position);
  }

  /** Tells whether the rest of the line begins with a match. */
  boolean isAt(Pattern pattern) {
    return !peek(pattern).isEmpty();
  }
}
