package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/**
 * The ways in which a cell could be a number or a date, as bits: one for each format that inference
 * tries, and two for cells that only look like values.
 */
public final class Spellings {
  private static final int FORMATS = CellFormats.INFERRED.size();

  /** Digits alone. With a leading zero they are a code such as 0457, and have no other bit. */
  public static final long DIGITS = 1L << FORMATS;

  /** A date whose year has two digits, which leaves its century and the order of its parts open. */
  public static final long SHORT_YEAR = DIGITS << 1;

  public static final long ALL = (SHORT_YEAR << 1) - 1;

  private static final long POINT = bit(CellFormats.NUMBER) | bit(CellFormats.GROUPED);
  private static final long COMMA = bit(CellFormats.DECIMAL_COMMA);
  private static final long NUMBERS = POINT | COMMA;

  private Spellings() {}

  public static long bit(CellFormat format) {
    return 1L << CellFormats.INFERRED.indexOf(format);
  }

  /** Returns the formats that have their bit set, the plainest first. */
  public static List<CellFormat> formats(long bits) {
    return CellFormats.INFERRED.stream().filter(format -> (bits & bit(format)) != 0).toList();
  }

  /** Tells whether text looks like a number or a date. */
  public static boolean isValue(String text) {
    byte[] bytes = text.strip().getBytes(UTF_8);
    return bytes.length > 0 && of(bytes, 0, bytes.length, ALL, new KeyBuffer()) != 0;
  }

  /** Returns those of the candidates that a cell has. The cell is not empty. */
  static long of(byte[] text, int from, int to, long candidates, KeyBuffer key) {
    int start = NumberFormat.afterSign(text, from, to);
    int point = NumberFormat.skipDigits(text, start, to);
    int digits = point - start;
    boolean isCode = digits > 1 && text[start] == '0';
    // Most numbers are this simple, and need no key to be known as such.
    if (digits > 0 && point == to) {
      return candidates & (isCode ? DIGITS : NUMBERS | DIGITS);
    }
    if (digits > 0 && text[point] == '.' && NumberFormat.skipDigits(text, point + 1, to) == to) {
      boolean mayBeThousands = to - point == 4 && digits <= 3 && text[start] != '0';
      return candidates & (isCode ? 0 : mayBeThousands ? NUMBERS : POINT);
    }
    long found = 0;
    long left = candidates & (DIGITS - 1) & ~(isCode ? NUMBERS : 0);
    for (; left != 0; left &= left - 1) {
      if (CellFormats.INFERRED.get(Long.numberOfTrailingZeros(left)).read(text, from, to, key)) {
        found |= Long.lowestOneBit(left);
      }
    }
    boolean mayBeShort = found == 0 && (candidates & SHORT_YEAR) != 0;
    return mayBeShort && DateFormat.hasShortYear(text, from, to, key) ? SHORT_YEAR : found;
  }
}
