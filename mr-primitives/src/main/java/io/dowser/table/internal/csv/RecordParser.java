package io.dowser.table.internal.csv;

import io.dowser.kernel.internal.Bytes;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the fields of one record in a buffer, by RFC 4180. It also takes any line end, spaces
 * around a quoted field, and a quote inside a field that is not quoted.
 *
 * <p>The buffer must have a line feed at its limit and 8 more bytes, so that scans need no bounds.
 */
final class RecordParser {
  /** The record runs to the limit, and more of the file may belong to it. */
  static final int INCOMPLETE = -1;

  private static final long ONES = 0x0101010101010101L;
  private static final long HIGHS = 0x8080808080808080L;
  private static final byte DELIMITER = ',';
  private static final byte QUOTE = '"';

  /** Where each field's text starts and ends, quotes left out. */
  int[] starts = new int[16];

  int[] ends = new int[16];
  int fields;

  /** The line breaks inside the record's quoted fields. */
  int breaks;

  /** The line of the record on which the last quoted field opened, or -1 if it closed. */
  int openQuoteLine;

  /** The fields that hold a doubled quote. */
  private final BitSet escaped = new BitSet();

  /**
   * Parses the record at a position, and leaves the buffer as it is.
   *
   * @return the position after the record's line end, or {@link #INCOMPLETE}
   * @throws CsvFault with a line that counts from the record's first
   */
  int parse(byte[] buffer, int position, int limit, boolean atEndOfFile) throws CsvFault {
    int at = position;
    int count = 0;
    breaks = 0;
    openQuoteLine = -1;
    escaped.clear();
    while (true) {
      if (count == starts.length) {
        starts = Arrays.copyOf(starts, 2 * count);
        ends = Arrays.copyOf(ends, 2 * count);
      }
      int first = buffer[at] == ' ' ? skipSpaces(buffer, at) : at;
      if (buffer[first] == QUOTE) {
        at = parseQuoted(buffer, first + 1, limit, count);
        if (at == INCOMPLETE) {
          return INCOMPLETE;
        }
      } else {
        starts[count] = at;
        at = findFieldEnd(buffer, at);
        ends[count] = at;
      }
      count++;
      if (buffer[at] != DELIMITER) {
        break;
      }
      at++;
    }
    fields = count;
    int next = buffer[at] == '\r' && buffer[at + 1] == '\n' ? at + 2 : at + 1;
    return next <= limit ? next : atEndOfFile ? limit : INCOMPLETE;
  }

  /** Turns the doubled quotes of the last record into single ones, in the buffer. */
  void unescape(byte[] buffer) {
    for (int field = escaped.nextSetBit(0); field >= 0; field = escaped.nextSetBit(field + 1)) {
      int to = starts[field];
      for (int from = to; from < ends[field]; from++) {
        buffer[to++] = buffer[from];
        from += buffer[from] == QUOTE ? 1 : 0;
      }
      ends[field] = to;
    }
  }

  /** Tells whether a field of the last record has a quote that is neither doubled nor around it. */
  boolean hasStrayQuote(byte[] buffer) {
    for (int field = 0; field < fields; field++) {
      for (int at = starts[field]; at < ends[field] && !escaped.get(field); at++) {
        if (buffer[at] == QUOTE) {
          return true;
        }
      }
    }
    return false;
  }

  private int parseQuoted(byte[] buffer, int start, int limit, int field) throws CsvFault {
    openQuoteLine = breaks;
    int at = find(buffer, start, QUOTE);
    while (at < limit && (buffer[at] != QUOTE || buffer[at + 1] == QUOTE)) {
      if (buffer[at] == QUOTE) {
        escaped.set(field);
        at++;
      } else if (buffer[at] == '\n' || buffer[at + 1] != '\n') {
        breaks++;
      }
      at = find(buffer, at + 1, QUOTE);
    }
    if (at >= limit) {
      return INCOMPLETE;
    }
    starts[field] = start;
    ends[field] = at;
    at = skipSpaces(buffer, at + 1);
    if (buffer[at] != DELIMITER && buffer[at] != '\n' && buffer[at] != '\r') {
      throw new CsvFault(
          openQuoteLine,
          breaks == openQuoteLine
              ? "there is text after a closing quote. Write a quote inside a quoted field as two."
              : "a quote opens here and is not closed before the next quoted field. Close it, or"
                  + " write a quote inside a quoted field as two.");
    }
    openQuoteLine = -1;
    return at;
  }

  private static int findFieldEnd(byte[] buffer, int from) {
    return find(buffer, from, DELIMITER);
  }

  /** Returns the first position of the wanted byte or a line end, testing 8 bytes at a time. */
  private static int find(byte[] buffer, int from, byte wanted) {
    for (int at = from; ; at += Long.BYTES) {
      long word = Bytes.longAt(buffer, at);
      long hits = matches(word, wanted) | matches(word, (byte) '\n') | matches(word, (byte) '\r');
      if (hits != 0) {
        return at + (Long.numberOfTrailingZeros(hits) >>> 3);
      }
    }
  }

  /** Returns a word whose lowest set bit, if any, is in the first byte that equals the value. */
  private static long matches(long word, byte value) {
    long difference = word ^ (ONES * value);
    return (difference - ONES) & ~difference & HIGHS;
  }

  private static int skipSpaces(byte[] buffer, int from) {
    int at = from;
    while (buffer[at] == ' ' || buffer[at] == '\t') {
      at++;
    }
    return at;
  }
}
