package io.dowser.algorithms.internal.rule.expression;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.internal.Messages;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The words, spaces, signs and escapes that expressions share with the rest of a rule. */
public final class Lexicon {
  public static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+");

  /** The signs that compare, each before those that it begins with. */
  public static final List<Map.Entry<String, Condition.Operator>> COMPARISONS =
      List.of(
          Map.entry("<=", Condition.Operator.AT_MOST), Map.entry(">=", Condition.Operator.AT_LEAST),
          Map.entry("!=", Condition.Operator.UNEQUAL), Map.entry("<>", Condition.Operator.UNEQUAL),
          Map.entry("==", Condition.Operator.EQUAL), Map.entry("=", Condition.Operator.EQUAL),
          Map.entry("<", Condition.Operator.LESS), Map.entry(">", Condition.Operator.GREATER));

  private static final JsonFactory JSON = new JsonFactory();

  private static final Set<String> RESERVED =
      Set.of("and", "or", "not", "between", "in", "is", "null", "matches", "where", "allow");

  static final String TODAY = "current_date";

  private Lexicon() {}

  /** Tells whether a word is a value, unless the table has a column of that name. */
  static boolean isValueWord(String word) {
    return Set.of("true", "false", TODAY).contains(word.toLowerCase(Locale.ROOT));
  }

  static boolean isReserved(String word) {
    return RESERVED.contains(word.toLowerCase(Locale.ROOT));
  }

  /** Spells a column's name for an expression. */
  public static String name(String column) {
    return isReserved(column) || isValueWord(column)
        ? Messages.quoted(column)
        : Column.named(column).toString();
  }

  /** Spells text as a constant. One with a character that a screen would act on gets escapes. */
  public static String string(String text) {
    if (text.chars().noneMatch(Messages::isHidden)) {
      return "'" + text.replace("'", "''") + "'";
    }
    String quoted = Messages.quoted(text);
    return "E'" + quoted.substring(1, quoted.length() - 1).replace("'", "''") + "'";
  }

  /** Returns the first position, from a given one on, that holds no space. */
  public static int skipSpace(String line, int from) {
    int at = from;
    while (at < line.length()
        && (Character.isWhitespace(line.charAt(at)) || Character.isSpaceChar(line.charAt(at)))) {
      at++;
    }
    return at;
  }

  /** Returns the text of a JSON string, unless it has an escape that JSON lacks. */
  public static Optional<String> unescape(String json) {
    try (JsonParser parser = JSON.createParser(json)) {
      return Optional.of(parser.nextTextValue());
    } catch (IOException wrongEscape) {
      return Optional.empty();
    }
  }
}
