package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.internal.Messages;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The line of dashes under the header of a table that was drawn for reading. It shows how to cut
 * the rows: at bars ({@code ---+---}), or by position ({@code --- ---}). Nothing in them is quoted.
 */
public final class Ruler {
  private static final String DASHES = "-─═";
  private static final String CORNERS = "+┌├└╔╒╓╠╞╟╚╘╙";
  private static final String JOINTS = CORNERS + "|┬┼┴┐┤┘╦╤╥╬╪╫╩╧╨╗╕╖╣╡╢╝╛╜";
  private static final int TAB_STOP = 8;

  private final boolean boxed;

  /** The bars that may stand between cells, all of one length. None if gaps do. */
  private final byte[][] bars;

  private final int width;

  /** The position after each column's dashes. */
  private final int[] ends;

  private final boolean singleBytes;

  /**
   * Reads a line for which {@link #isRule} holds.
   *
   * @param singleBytes whether each byte of a row is a character; otherwise rows are UTF-8
   */
  public Ruler(String line, boolean singleBytes) {
    this.singleBytes = singleBytes;
    String rule = line.stripTrailing();
    boxed = JOINTS.indexOf(rule.strip().charAt(0)) >= 0;
    boolean barred = rule.chars().anyMatch(c -> JOINTS.indexOf(c) >= 0);
    List<String> marks = rule.contains("-") ? List.of("|") : List.of("│", "║");
    bars =
        marks.stream()
            .filter(mark -> barred)
            .map(mark -> mark.getBytes(UTF_8))
            .toArray(byte[][]::new);
    width = rule.length();
    ends =
        IntStream.rangeClosed(1, width)
            .filter(at -> isDash(rule, at - 1) && !isDash(rule, at))
            .toArray();
  }

  /** Tells whether a line is only dashes, and joints or spaces between them. */
  static boolean isRule(String line) {
    int dashes = 0;
    for (int at = 0; at < line.length(); at++) {
      char character = line.charAt(at);
      if (DASHES.indexOf(character) >= 0) {
        dashes++;
      } else if (JOINTS.indexOf(character) < 0 && character != ' ' && character != ':') {
        return false;
      }
    }
    return dashes > 0;
  }

  /** Tells whether a line is the top or the bottom of a box, which no row could be. */
  static boolean isBorder(String line) {
    return isRule(line) && CORNERS.indexOf(line.charAt(0)) >= 0;
  }

  int columns() {
    return ends.length;
  }

  boolean hasBars() {
    return bars.length > 0;
  }

  boolean isBoxed() {
    return boxed;
  }

  /**
   * Makes the cells of the scanner's line its fields, with no padding.
   *
   * @return what is wrong with the line, if it does not fit the ruler
   */
  public @Nullable String cut(CsvScanner scanner) {
    int from = scanner.recordStart();
    int to = scanner.recordEnd();
    scanner.clearFields();
    return hasBars() ? cutAtBars(scanner, from, to) : cutByPosition(scanner, from, to);
  }

  private @Nullable String cutAtBars(CsvScanner scanner, int from, int to) {
    byte[] text = scanner.buffer();
    int start = from;
    int end = to;
    if (boxed) {
      start = afterSpaces(text, from, to);
      end = beforeSpaces(text, start, to) - bars[0].length;
      if (end <= start || !isBar(text, start, to) || !isBar(text, end, to)) {
        return "this line is not a row of the box around the table";
      }
      start += bars[0].length;
    }
    int fields = 1;
    // Where a cell goes on in the next line, psql has a plus sign in place of the padding.
    boolean goesOn = text[to - 1] == '+' && characters(text, from, to) == width;
    for (int at = start; at < end; at++) {
      if (isBar(text, at, end) && fields++ < columns()) {
        goesOn |= at > start && text[at - 1] == '+';
        addCell(scanner, start, at);
        start = at + bars[0].length;
      }
    }
    addCell(scanner, start, end);
    if (goesOn && !boxed) {
      return "a cell of this row goes on in the next line";
    }
    return fields == columns() || columns() == 1
        ? null
        : "this row has %s between bars and the table has %s"
            .formatted(Messages.count(fields, "field"), Messages.count(columns(), "column"));
  }

  private @Nullable String cutByPosition(CsvScanner scanner, int from, int to) {
    byte[] text = scanner.buffer();
    // sqlcmd pads each row to as many characters as the ruler has. Other tools pad for the eye.
    boolean counted = characters(text, from, to) == width;
    int start = from;
    int position = 0;
    int column = 0;
    for (int at = from; at < to && column < columns() - 1; at++) {
      if (!isCharacter(text[at])) {
        continue;
      }
      if (!counted && !singleBytes && hasOtherWidth(text[at] & 0xFF)) {
        return "this row has characters whose width is not known, so its columns cannot be found";
      }
      position += text[at] == '\t' && !counted ? TAB_STOP - position % TAB_STOP : 1;
      for (; column < columns() - 1 && position > ends[column]; column++) {
        if (!isSpace(text[at])) {
          return "this row does not line up with the dashes under the header";
        }
        addCell(scanner, start, at);
        start = at;
      }
    }
    addCell(scanner, start, to);
    scanner.pad(columns());
    return null;
  }

  private int characters(byte[] text, int from, int to) {
    int characters = 0;
    for (int at = from; at < to; at++) {
      characters += isCharacter(text[at]) ? 1 : 0;
    }
    return characters;
  }

  private boolean isCharacter(byte value) {
    return singleBytes || !TextStreams.isContinuation(value);
  }

  /** Tells by its first byte whether a character may be an accent, or wide as in East Asia. */
  private static boolean hasOtherWidth(int lead) {
    return lead == 0xCC || lead >= 0xE3;
  }

  private boolean isBar(byte[] text, int at, int to) {
    for (byte[] bar : bars) {
      if (text[at] == bar[0]
          && Arrays.equals(text, at, Math.min(to, at + bar.length), bar, 0, bar.length)) {
        return true;
      }
    }
    return false;
  }

  private static void addCell(CsvScanner scanner, int from, int to) {
    int start = afterSpaces(scanner.buffer(), from, to);
    scanner.addField(start, beforeSpaces(scanner.buffer(), start, to));
  }

  private static int afterSpaces(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isSpace(text[at])) {
      at++;
    }
    return at;
  }

  private static int beforeSpaces(byte[] text, int from, int to) {
    int at = to;
    while (at > from && isSpace(text[at - 1])) {
      at--;
    }
    return at;
  }

  private static boolean isSpace(byte value) {
    return value == ' ' || value == '\t';
  }

  private static boolean isDash(String rule, int at) {
    return at < rule.length() && DASHES.indexOf(rule.charAt(at)) >= 0;
  }
}
