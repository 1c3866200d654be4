package io.dowser.scan.internal.expression;

import io.dowser.kernel.internal.Numbers;
import java.util.function.IntUnaryOperator;

/** PostgreSQL's functions on text, which count code points and change the case of each alone. */
public final class Texts {
  private Texts() {}

  public static String lower(String text) {
    return mapped(text, Character::toLowerCase);
  }

  static String upper(String text) {
    return mapped(text, Character::toUpperCase);
  }

  static String stripStart(String text, String characters) {
    int from = 0;
    while (from < text.length() && characters.indexOf(text.codePointAt(from)) >= 0) {
      from = text.offsetByCodePoints(from, 1);
    }
    return text.substring(from);
  }

  static String stripEnd(String text, String characters) {
    int to = text.length();
    while (to > 0 && characters.indexOf(text.codePointBefore(to)) >= 0) {
      to = text.offsetByCodePoints(to, -1);
    }
    return text.substring(0, to);
  }

  /** The first character is at 1. The places before it count towards the length. */
  static String substring(String text, long start, long length) {
    if (length < 0) {
      throw new ArithmeticException("a negative length");
    }
    int size = text.codePointCount(0, text.length());
    return text.substring(
        text.offsetByCodePoints(0, Numbers.clamp(start - 1, 0, size)),
        text.offsetByCodePoints(0, Numbers.clamp(start - 1 + length, 0, size)));
  }

  /** Tells whether a pattern of "like" ends in a backslash that protects nothing. */
  public static boolean endsInEscape(String pattern) {
    return (pattern.length() - stripEnd(pattern, "\\").length()) % 2 == 1;
  }

  /** After a mismatch, the last % takes one more character. No earlier one ever has to. */
  static boolean isLike(String text, String pattern) {
    if (endsInEscape(pattern)) {
      throw new ArithmeticException("a backslash at the end");
    }
    int next = 0;
    int afterPercent = -1;
    for (int at = 0, taken = 0; at < text.length(); ) {
      char sign = next < pattern.length() ? pattern.charAt(next) : 0;
      int literal = sign == '\\' ? next + 1 : next;
      if (sign == '%') {
        afterPercent = ++next;
        taken = at;
      } else if (sign == '_') {
        at = text.offsetByCodePoints(at, 1);
        next++;
      } else if (next < pattern.length() && pattern.charAt(literal) == text.charAt(at)) {
        at++;
        next = literal + 1;
      } else if (afterPercent < 0) {
        return false;
      } else {
        taken = text.offsetByCodePoints(taken, 1);
        at = taken;
        next = afterPercent;
      }
    }
    return stripStart(pattern.substring(next), "%").isEmpty();
  }

  private static String mapped(String text, IntUnaryOperator change) {
    StringBuilder changed = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
      changed.appendCodePoint(change.applyAsInt(text.codePointAt(at)));
    }
    return changed.toString();
  }
}
