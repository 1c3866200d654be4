package io.dowser.algorithms.internal.rule;

import io.dowser.algorithms.SqlDialect;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites an RE2 pattern for an engine's regular expressions. Engines differ in what flags and
 * named classes mean, so each becomes the ranges of characters that RE2/J accepts for it.
 */
record PatternSql(SqlDialect dialect) {
  private static final int MOST_POSTGRES_REPEATS = 255;

  /** A character above all that are a Latin-1 letter in another case, such as the Kelvin sign. */
  private static final int ABOVE_LATIN = 0x2200;

  private static final String WORD = "[0-9A-Z_a-z]";
  private static final Pattern PIECE =
      Pattern.compile(
          "(?s)\\\\Q(?<quoted>.*?)(?:\\\\E|\\z)"
              + "|\\((?:\\?(?<on>[imsU]*)-?(?<off>[imsU]*)[:)]|\\?P?<\\w+>)?"
              + "|(?:(?<sign>[*+?])|\\{(?<min>0|[1-9]\\d*)(?<comma>,(?<max>0|[1-9]\\d*)?)?})\\??"
              + "|\\[\\^?+]?+(?:\\[:\\^?\\w++:]|\\\\.|[^]])*+]"
              + "|\\\\(?:[pPx]\\{[^}]*+}|[pP].|x..|[0-7]{1,3}|.)|.");

  /** Returns a pattern that matches the same whole texts. */
  String of(String pattern) {
    StringBuilder out = new StringBuilder();
    Deque<String> outerFlags = new ArrayDeque<>();
    Deque<Integer> groupStarts = new ArrayDeque<>();
    String flags = "";
    int last = 0;
    int afterRepetition = -1;
    for (Matcher piece = PIECE.matcher(pattern); piece.find(); ) {
      String text = piece.group();
      if (text.startsWith("(")) {
        if (!text.endsWith(")")) {
          outerFlags.push(flags);
          groupStarts.push(out.length());
          out.append("(?:");
        }
        if (piece.group("on") != null) {
          flags = (flags + piece.group("on")).replaceAll("[U" + piece.group("off") + "]", "");
        }
      } else if (text.equals(")")) {
        flags = outerFlags.pop();
        last = groupStarts.pop();
        out.append(')');
      } else if (text.equals("|")) {
        out.append('|');
      } else if (piece.group("sign") != null || piece.group("min") != null) {
        // With flags between them, RE2 lets one repetition follow another.
        if (afterRepetition == out.length()) {
          out.insert(last, "(?:").append(')');
        }
        out.append(text.startsWith("{") ? repeats(out.substring(last), piece) : text.charAt(0));
        afterRepetition = out.length();
      } else if (piece.group("quoted") != null) {
        for (int c : piece.group("quoted").codePoints().toArray()) {
          last = out.length();
          out.append(atom(com.google.re2j.Pattern.quote(Character.toString(c)), flags));
        }
      } else {
        last = out.length();
        out.append(atom(text, flags));
      }
    }
    return out.toString();
  }

  /** Returns what follows an atom that is repeated a counted number of times. */
  private String repeats(String atom, Matcher count) {
    int min = Integer.parseInt(count.group("min"));
    boolean open = count.group("comma") != null && count.group("max") == null;
    int max = count.group("max") == null ? min : Integer.parseInt(count.group("max"));
    StringBuilder out = new StringBuilder();
    int step = dialect == SqlDialect.POSTGRES ? MOST_POSTGRES_REPEATS : max;
    for (; max > step; max -= step, min = Math.max(0, min - step)) {
      out.append("{" + Math.min(min, step) + "," + step + "}").append(atom);
    }
    return out + "{" + min + (open ? "," : min == max ? "" : "," + max) + "}";
  }

  private String atom(String atom, String flags) {
    String flagged = "(?" + flags + ":" + atom + ")";
    if (!atom.matches("[$^]|\\\\[AzbB]")) {
      boolean isLiteral = !flags.contains("i") && atom.matches("(?s)[^.]");
      return isLiteral ? character(atom.codePointAt(0)) : characters(flagged);
    }
    String beside = flags.contains("m") && atom.length() == 1 ? "[^\\n]" : "[\\s\\S]";
    String test =
        switch (atom) {
          case "^", "\\A" -> "(?<!" + beside + ")";
          case "$", "\\z" -> "(?!" + beside + ")";
          case "\\b" -> "(?<=W)(?!W)|(?<!W)(?=W)".replace("W", WORD);
          default -> "(?<=W)(?=W)|(?<!W)(?!W)".replace("W", WORD);
        };
    return dialect == SqlDialect.DUCKDB ? flagged : "(?:" + test + ")";
  }

  /** Returns a class of the characters that an atom matches, by trying them. */
  private String characters(String atom) {
    com.google.re2j.Matcher test = com.google.re2j.Pattern.compile(atom).matcher("");
    int top = atom.matches("(?s).*(\\P{ASCII}|\\\\(?:[pP4-7]|x\\{)).*") ? 0x10FFFF : ABOVE_LATIN;
    boolean negated = test.reset(Character.toString(top)).matches();
    StringBuilder ranges = new StringBuilder();
    for (int c = 0, from = 0, before = -1; c <= top; c = c == 0xD7FF ? 0xE000 : c + 1) {
      if (test.reset(Character.toString(c)).matches() != negated) {
        from = before < 0 ? c : from;
        before = c;
      } else if (before >= 0) {
        ranges.append(character(from)).append(from == before ? "" : "-" + character(before));
        before = -1;
      }
    }
    return ranges.isEmpty()
        ? (negated ? "[" : "[^") + character(0) + "-" + character(0x10FFFF) + "]"
        : (negated ? "[^" : "[") + ranges + "]";
  }

  private String character(int c) {
    if (c >= ' ' && c <= '~') {
      return ("\\.[]{}()*+?^$|&-".indexOf(c) < 0 ? "" : "\\") + (char) c;
    }
    return (dialect != SqlDialect.POSTGRES ? "\\x{%x}" : c > 0xFFFF ? "\\U%08x" : "\\u%04x")
        .formatted(c);
  }
}
