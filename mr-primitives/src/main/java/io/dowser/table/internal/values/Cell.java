package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.kernel.ByteStrings;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One cell at a time of one column, tidied: with no spaces around it, its accents composed, and out
 * of a formula for text.
 */
public final class Cell {
  private static final Set<String> MISSING =
      Set.of("NA", "N/A", "#N/A", "NULL", "NAN", "NONE", "\\N", "?");
  private static final int LONGEST_MISSING = 4;

  /**
   * Stands before a bare number of JSON, which is read through no spelling. UTF-8 has no such byte.
   */
  public static final byte NUMBER_MARK = (byte) 0xFF;

  /** The first byte in UTF-8 of U+0300. Text with only earlier characters is composed already. */
  private static final int FIRST_COMBINING_LEAD = 0xCC;

  /** The spaces that do not break or have no width, and the byte-order mark. */
  private static final List<byte[]> UNSEEN =
      Stream.of("\u00A0", "\u2007", "\u202F", "\u200B", "\u2060", "\uFEFF")
          .map(space -> space.getBytes(UTF_8))
          .toList();

  private final boolean verbatim;
  private final byte[][] nullValues;
  private byte[] text = {};
  private int from;
  private int to;
  private int spelling;
  private boolean marked;
  private boolean formula;
  private boolean inPlace;

  public Cell(ColumnRequest column, List<String> nullValues) {
    this.verbatim = column.getVerbatim();
    this.nullValues =
        nullValues.stream()
            .filter(token -> column.getOrigin() != TypeOrigin.RAW)
            .map(token -> token.getBytes(UTF_8))
            .toArray(byte[][]::new);
  }

  /** Returns one that tidies cells as a text file's are, and knows no token for null. */
  public static Cell tidying() {
    return new Cell(new ColumnRequest(), List.of());
  }

  /** Returns text as a cell of a text file would have it. */
  public static String tidy(String text) {
    Cell cell = tidying();
    byte[] bytes = text.getBytes(UTF_8);
    cell.set(bytes, 0, bytes.length);
    return cell.toString();
  }

  /** Tells, by its first and its last byte, whether a cell in ASCII may need tidying. */
  public static boolean mayBeUntidy(byte first, byte last) {
    return first <= ' ' || last <= ' ' || first == '=';
  }

  /** Moves to a cell, which must be valid UTF-8. */
  public void set(ByteStrings cells, int index) {
    set(cells.data(), cells.start(index), cells.end(index));
  }

  /** Moves to a cell that is part of an array. */
  public void set(byte[] bytes, int start, int end) {
    skim(bytes, start, end);
    if (!verbatim) {
      compose();
    }
  }

  /** Moves to a cell without reading all of it: its accents stay as they are. */
  void skim(byte[] bytes, int start, int end) {
    text = bytes;
    inPlace = true;
    marked = start < end && bytes[start] == NUMBER_MARK;
    from = marked ? start + 1 : start;
    to = end;
    spelling = 0;
    if (!verbatim) {
      trim();
    }
  }

  /** Tells whether the tidied cell is still a part of the array that was given. */
  public boolean isInPlace() {
    return inPlace;
  }

  public int start() {
    return from;
  }

  public int end() {
    return to;
  }

  /** Tells whether the user declared any token null. */
  public boolean hasNullValues() {
    return nullValues.length > 0;
  }

  /** Tells whether the cell is empty, or a token that the user declared null. */
  public boolean isNull() {
    for (byte[] token : nullValues) {
      if (Arrays.equals(text, from, to, token, 0, token.length)) {
        return true;
      }
    }
    return from == to;
  }

  /** Returns the cell if it is one of the usual ways to say "missing". */
  public @Nullable String missingToken() {
    return isMissing(text, from, to) ? toString() : null;
  }

  /** Tells whether some bytes are one of those ways. */
  public static boolean isMissing(byte[] text, int from, int to) {
    if (to - from > LONGEST_MISSING || from == to) {
      return false;
    }
    int first = text[from];
    // Most other cells fail before they become a String. Only the question mark stands alone.
    return (to - from == 1 ? first == '?' : (first | 0x20) == 'n' || first == '#' || first == '\\')
        && MISSING.contains(new String(text, from, to - from, UTF_8).toUpperCase(Locale.ROOT));
  }

  /** Tells whether text is blank, or one of the usual ways to say "missing". */
  public static boolean isMissing(String text) {
    return text.isBlank() || MISSING.contains(text.strip().toUpperCase(Locale.ROOT));
  }

  /** Writes the cell's key. Returns false if it does not fit the format. */
  public boolean read(CellFormat format, KeyBuffer key) {
    return (marked && format.type() == ColumnType.NUMBER ? CellFormats.NUMBER : format)
        .read(text, from, to, key);
  }

  /** Returns those of the given bits of {@link Spellings} that the cell has. */
  long spellings(long candidates, Spellings spellings) {
    return formula ? 0 : spellings.of(text, from, to, candidates);
  }

  /** Tells whether it was written as Excel's ="0045", which is the text 0045. */
  boolean isFormula() {
    return formula;
  }

  boolean looksLikeValue(Spellings spellings) {
    return LookAlikes.isValue(text, from, to, spellings);
  }

  /**
   * Tells whether it is digits with perhaps a minus and a point, and so needs no key to be known as
   * a number.
   */
  boolean isPlainNumber() {
    int start = text[from] == '-' ? from + 1 : from;
    int point = NumberFormat.skipDigits(text, start, to);
    return point > start
        && (point == to
            || (text[point] == '.' && NumberFormat.skipDigits(text, point + 1, to) == to));
  }

  boolean startsWithYear() {
    return NumberFormat.skipDigits(text, from, to) - from >= 4;
  }

  int length() {
    return to - from;
  }

  /**
   * Adds the cell to a list, or an empty string if {@link WrittenForms} can spell it from its key.
   */
  public void addWrittenForm(ColumnType type, ByteStrings forms) {
    forms.add(text, from, from == to || WrittenForms.isUsual(type, text, from, to) ? from : to);
  }

  /** Returns 0 if tidying left the cell as it was, or else a hash of what it changed. */
  public int spelling() {
    return spelling;
  }

  @Override
  public String toString() {
    return new String(text, from, to - from, UTF_8);
  }

  private void trim() {
    for (int blank; from < to && (blank = blankAt(from, 1)) > 0; from += blank) {
      spelling = 31 * spelling + text[from];
    }
    for (int blank; from < to && (blank = blankAt(to, -1)) > 0; to -= blank) {
      spelling = 31 * spelling + text[to - 1] + 1;
    }
    formula =
        to - from >= 3
            && text[from] == '='
            && text[from + 1] == '"'
            && text[to - 1] == '"'
            && IntStream.range(from + 2, to - 1).noneMatch(at -> text[at] == '"');
    if (formula) {
      from += 2;
      to--;
      trim();
      formula = true;
    }
  }

  /**
   * Returns the length of a space that begins at a place, or with the direction -1 ends there, and
   * else 0.
   */
  private int blankAt(int place, int direction) {
    byte nearest = text[direction > 0 ? place : place - 1];
    if (nearest >= 0) {
      return nearest == ' ' || nearest == '\t' ? 1 : 0;
    }
    for (byte[] space : UNSEEN) {
      int start = direction > 0 ? place : place - space.length;
      if (start >= from
          && start + space.length <= to
          && text[start] == space[0]
          && Arrays.equals(text, start, start + space.length, space, 0, space.length)) {
        return space.length;
      }
    }
    return 0;
  }

  private void compose() {
    int highest = 0;
    for (int i = from; i < to; i++) {
      highest |= text[i];
    }
    if (highest < 0 && (highest & 0xFF) >= FIRST_COMBINING_LEAD) {
      String typed = toString();
      String composed = Normalizer.normalize(typed, Normalizer.Form.NFC);
      if (!composed.equals(typed)) {
        spelling = 31 * spelling + (typed.hashCode() | 1);
        text = composed.getBytes(UTF_8);
        inPlace = false;
        from = 0;
        to = text.length;
      }
    }
  }
}
