package io.dowser.table.internal.csv;

import io.dowser.avro.internal.TextFindings;

/**
 * Judges whether text that is not UTF-8 is windows-1252, by its runs of bytes above 127.
 *
 * <p>A western language has an accented letter or two among ASCII ones, and a sign here and there.
 * Cyrillic, Greek and the scripts of East Asia make whole words of such bytes. A run that is UTF-8
 * rules the code page out: one letter would be read in two ways, and equal values would differ.
 */
public final class CharsetSigns {
  private static final int WESTERN_PER_ODD_RUN = 5;
  private static final int LONGEST_WESTERN_RUN = 3;

  /** This many odd runs in the start of a file speak for all of it. */
  private static final int TELLING_RUNS = 20;

  /** Signs that text seldom has, and other character sets often turn into. */
  private static final String RARE = "‚ƒ†‡ˆ‹›˜¤¦¨¬¯¸";

  /** Signs that may follow a word, where they and its last letter can be UTF-8 by chance. */
  private static final String CLOSING = "\u00A0»…’”“®™–—";

  /** Signs that may stand between two letters. */
  private static final String JOINING = "\u00A0\u00AD’‘´·–—…®™°ºª•µ";

  /** Signs that may stand together, away from any word. */
  private static final String LOOSE = CLOSING + "«„€£¥¢§°±×µ½¼¾²³•©¡¿";

  /** What the UTF-8 of Latin letters and of signs begins with. No word ends in these by chance. */
  private static final String USUAL_LEADS = "ÂÃâï";

  private CharsetSigns() {}

  /** Counts the runs of some text, which begins and ends between two characters. */
  public static void count(byte[] text, int from, int to, TextFindings signs) {
    for (int at = from; at < to; at++) {
      if (text[at] < 0) {
        int start = at;
        while (at + 1 < to && text[at + 1] < 0) {
          at++;
        }
        int letters =
            (start > from && isLetter(text[start - 1]) ? 1 : 0)
                + (at + 1 < to && isLetter(text[at + 1]) ? 1 : 0);
        countRun(text, start, at + 1, letters, signs);
      } else if (text[at] == 0) {
        signs.setOddRuns(signs.getOddRuns() + 1);
      }
    }
  }

  /** Tells whether the findings of all ranges of a file fit windows-1252. */
  public static boolean isWestern(Iterable<TextFindings> ranges) {
    long balance = 0;
    for (TextFindings signs : ranges) {
      if (signs.getForeignRuns() > 0) {
        return false;
      }
      balance += signs.getWesternRuns() - WESTERN_PER_ODD_RUN * signs.getOddRuns();
    }
    return balance >= 0;
  }

  /** Tells whether the start of a file shows that no rest could make it windows-1252. */
  static boolean rulesOut(byte[] start, int length) {
    TextFindings head = new TextFindings();
    count(start, 0, length, head);
    return head.getForeignRuns() > 0
        || (head.getOddRuns() >= TELLING_RUNS && head.getOddRuns() > head.getWesternRuns());
  }

  /** Counts one run, which has the given number of ASCII letters next to it. */
  private static void countRun(byte[] text, int from, int to, int letters, TextFindings signs) {
    String run = new String(text, from, to - from, Windows1252.CHARSET);
    boolean utf8 = false;
    boolean foreign = !Windows1252.isValid(text, from, to);
    for (int at = from; at < to; at++) {
      int length = sequenceLength(text, at, to);
      if (length > 0) {
        utf8 = true;
        foreign |=
            letters == 0
                || USUAL_LEADS.indexOf(run.charAt(at - from)) >= 0
                || !hasOnly(run.substring(at - from + 1, at - from + length), CLOSING);
      }
    }
    if (foreign) {
      signs.setForeignRuns(signs.getForeignRuns() + 1);
    } else if (utf8 || isOdd(run, letters)) {
      signs.setOddRuns(signs.getOddRuns() + 1);
    } else if (letters > 0 || !Character.isLetter(run.charAt(0))) {
      // A letter that stands alone could be of any script.
      signs.setWesternRuns(signs.getWesternRuns() + 1);
    }
  }

  private static boolean isOdd(String run, int letters) {
    int inWord = 0;
    for (int at = 0; at < run.length(); at++) {
      char character = run.charAt(at);
      boolean letter = Character.isLetter(character);
      if (RARE.indexOf(character) >= 0
          || (letters == 2 && !letter && JOINING.indexOf(character) < 0)) {
        return true;
      }
      inWord += LOOSE.indexOf(character) < 0 ? 1 : 0;
    }
    return inWord > (letters == 0 ? 1 : LONGEST_WESTERN_RUN);
  }

  /** Returns the length of the UTF-8 character of several bytes at a position, or 0. */
  private static int sequenceLength(byte[] text, int at, int to) {
    int lead = text[at] & 0xFF;
    int length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (int next = at + 1; next < at + length; next++) {
      if (next == to || !TextStreams.isContinuation(text[next])) {
        return 0;
      }
    }
    return length;
  }

  private static boolean hasOnly(String text, String allowed) {
    return text.chars().allMatch(character -> allowed.indexOf(character) >= 0);
  }

  private static boolean isLetter(byte value) {
    return value >= 0 && Character.isLetter(value);
  }
}
