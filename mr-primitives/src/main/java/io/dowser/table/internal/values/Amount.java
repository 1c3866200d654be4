package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Currency;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A cell such as {@code ($1,200.00)} or {@code 45 %}, taken apart into its digits, its sign and its
 * unit. The unit and the sign may stand on either side of the digits.
 */
final class Amount {
  private static final byte[][] SPACES = marks(" ", "\u00A0", "\u202F");
  private static final byte[][] MINUS = marks("-", "\u2212");
  private static final byte[][] PLUS = marks("+");
  private static final byte[][] OPEN = marks("(");
  private static final byte[][] CLOSE = marks(")");

  /** The most letters before a currency sign, as in R$ and NZ$. */
  private static final int MOST_COUNTRY_LETTERS = 3;

  private static final class IsoCodes {
    static final Set<String> ALL =
        Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());
  }

  private final byte[] text;
  private final int digitsFrom;
  private final int digitsTo;
  private int unitFrom;
  private int unitTo;
  private int units;
  private int opened;
  private int minuses;
  private int pluses;
  private boolean spaced;

  private Amount(byte[] text, int digitsFrom, int digitsTo) {
    this.text = text;
    this.digitsFrom = digitsFrom;
    this.digitsTo = digitsTo;
  }

  /** Returns the parts of a cell, or null if it has no digit, two signs or two units. */
  static @Nullable Amount of(byte[] text, int from, int to) {
    int first = from;
    while (first < to && !NumberFormat.isDigit(text[first])) {
      first++;
    }
    if (first == to) {
      return null;
    }
    int end = to;
    while (!NumberFormat.isDigit(text[end - 1])) {
      end--;
    }
    // The point of $.50 is a decimal mark, and that of Rs.50 is not.
    boolean afterMark = first > from && (text[first - 1] == '.' || text[first - 1] == ',');
    if (afterMark && (first - 1 == from || !Character.isLetter(text[first - 2]))) {
      first--;
    }
    Amount amount = new Amount(text, first, end);
    amount.opened = amount.readSide(from, first, OPEN, PLUS);
    int closed = amount.readSide(end, to, CLOSE);
    boolean oneSign = amount.opened + amount.minuses + amount.pluses <= 1;
    return oneSign && amount.opened == closed && amount.units <= 1 ? amount : null;
  }

  /** Writes the key. Returns false if the digits do not fit the format. */
  boolean read(NumberFormat digits, KeyBuffer key) {
    return digits.readUnsigned(text, digitsFrom, digitsTo, opened + minuses > 0, key);
  }

  /** Tells whether a zero stands before another digit, as in a code. */
  boolean hasLeadingZero() {
    return text[digitsFrom] == '0'
        && NumberFormat.skipDigits(text, digitsFrom, digitsTo) > digitsFrom + 1;
  }

  boolean hasUnit() {
    return units > 0;
  }

  boolean hasUnit(byte[] unit) {
    return Arrays.equals(text, unitFrom, unitTo, unit, 0, unit.length);
  }

  byte[] unit() {
    return Arrays.copyOfRange(text, unitFrom, unitTo);
  }

  /** Tells whether a space stands beside the unit, as it must beside an ISO code. */
  boolean isSpaced() {
    return spaced;
  }

  static boolean isIsoCode(byte[] unit) {
    return unit.length == 3
        && Character.isUpperCase(unit[0])
        && IsoCodes.ALL.contains(new String(unit, UTF_8));
  }

  /**
   * Tells whether a unit is the percent sign, or a currency sign that may follow a few capitals.
   */
  static boolean isSign(byte[] unit) {
    int letters = 0;
    while (letters < unit.length && Character.isUpperCase(unit[letters])) {
      letters++;
    }
    String sign = new String(unit, letters, unit.length - letters, UTF_8);
    return sign.length() == 1
        && (Character.getType(sign.charAt(0)) == Character.CURRENCY_SYMBOL
            ? letters <= MOST_COUNTRY_LETTERS
            : letters == 0 && sign.equals("%"));
  }

  /**
   * Reads what stands on one side of the digits. All but spaces, signs and brackets is the unit.
   * Returns the number of brackets.
   */
  private int readSide(int from, int to, byte[][] bracket, byte[]... plus) {
    boolean sawSpace = false;
    int bracketCount = 0;
    int start = -1;
    int at = from;
    while (at < to) {
      int space = length(SPACES, at, to);
      int minus = length(MINUS, at, to);
      int brackets = length(bracket, at, to);
      int positive = length(plus, at, to);
      sawSpace |= space > 0;
      minuses += Integer.signum(minus);
      bracketCount += brackets;
      pluses += positive;
      int mark = space + minus + brackets + positive;
      if (mark == 0) {
        if (start < 0 || unitTo != at) {
          start = at;
          units++;
        }
        unitFrom = start;
        unitTo = at + 1;
      }
      at += Math.max(1, mark);
    }
    spaced |= sawSpace && start >= 0;
    return bracketCount;
  }

  private int length(byte[][] marks, int at, int to) {
    for (byte[] mark : marks) {
      if (text[at] == mark[0] && NumberFormat.startsWith(mark, text, at, to)) {
        return mark.length;
      }
    }
    return 0;
  }

  private static byte[][] marks(String... marks) {
    byte[][] bytes = new byte[marks.length][];
    for (int i = 0; i < marks.length; i++) {
      bytes[i] = marks[i].getBytes(UTF_8);
    }
    return bytes;
  }
}
