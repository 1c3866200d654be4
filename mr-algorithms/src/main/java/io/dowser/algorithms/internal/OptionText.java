package io.dowser.algorithms.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.avro.ColumnType;
import io.dowser.internal.Messages;
import io.dowser.table.internal.csv.CsvFault;
import io.dowser.table.internal.csv.CsvScanner;
import io.dowser.table.internal.csv.Dialect;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import io.dowser.table.internal.values.KeyValues;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads and spells the values of options. A wrong one throws the remedy as its message. */
public final class OptionText {
  /** The searches of a profile that --limit names. */
  public static final List<String> LIMITED_SEARCHES = List.of("ucc", "fd", "od", "dc", "near");

  private OptionText() {}

  /** Spells a value as a user types it. */
  public static String of(Object value) {
    return value instanceof Enum<?> choice
        ? choice.name().toLowerCase(Locale.ROOT)
        : value.toString();
  }

  public static <T> T oneOf(String text, List<T> choices) {
    return choices.stream()
        .filter(choice -> of(choice).equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("Give " + either(choices) + "."));
  }

  /** Returns choices as in "a, b or c". */
  public static String either(List<?> choices) {
    List<String> words = choices.stream().map(OptionText::of).toList();
    int last = words.size() - 1;
    return (last == 0 ? "" : String.join(", ", words.subList(0, last)) + " or ") + words.get(last);
  }

  /** Reads a share from 0 to 1. */
  public static BigDecimal share(String text) {
    String number = text.strip();
    if (!number.matches("([0-9]{1,30}\\.?[0-9]{0,30}|\\.[0-9]{1,30})([eE]-?[0-9]{1,2})?")
        || new BigDecimal(number).compareTo(BigDecimal.ONE) > 0) {
      throw new IllegalArgumentException("Give a share from 0 to 1, such as 0.01 for one percent.");
    }
    return new BigDecimal(number).stripTrailingZeros();
  }

  /** Returns a value of --limit in its plain spelling. */
  public static String limit(String limit) {
    int equals = limit.indexOf('=');
    if (equals < 0) {
      throw new IllegalArgumentException("Give a kind and a size, such as fd=4.");
    }
    return oneOf(limit.substring(0, equals), LIMITED_SEARCHES)
        + "="
        + wholeNumber(limit.substring(equals + 1), 0);
  }

  /** Reads a date or a time, as a cell would be read. */
  public static Instant instant(String text) {
    byte[] cell = text.strip().getBytes(UTF_8);
    KeyBuffer key = new KeyBuffer();
    if (cell.length == 0
        || !CellFormats.DATE.read(cell, 0, cell.length, key)
        || !(KeyValues.of(ColumnType.DATE, key.bytes(), 0, key.length())
            instanceof BigDecimal seconds)) {
      throw new IllegalArgumentException("Give a date or a time, such as 2024-01-31T06:00.");
    }
    BigDecimal[] parts = seconds.divideAndRemainder(BigDecimal.ONE);
    return Instant.ofEpochSecond(
        parts[0].longValue(), parts[1].movePointRight(KeyValues.NANO_DIGITS).longValue());
  }

  /** Returns a value of --param, if it is one. */
  public static String parameter(String text) {
    if (!text.matches("(?s)[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+=.*")) {
      throw new IllegalArgumentException(
          "Give a plain word and its value, such as day=2024-01-31.");
    }
    return text;
  }

  public static int wholeNumber(String text, int least) {
    String digits = text.strip();
    long value = digits.matches("[0-9]{1,10}") ? Long.parseLong(digits) : -1;
    if (value < least || value > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "Give a whole number from " + least + " to " + Integer.MAX_VALUE + ".");
    }
    return (int) value;
  }

  /**
   * Splits a list at its commas. It is read as a CSV record, so quotes protect commas and spaces.
   */
  public static List<String> split(String list, String option) {
    try {
      CsvScanner scanner =
          new CsvScanner(new ByteArrayInputStream(list.getBytes(UTF_8)), Dialect.RFC_4180, 0, 256);
      List<String> items = new ArrayList<>();
      while (scanner.next()) {
        for (int field = 0; field < scanner.fields(); field++) {
          String item = scanner.text(field);
          items.add(scanner.isQuoted(field) ? item : item.strip());
        }
      }
      if (items.isEmpty()) {
        throw new InputException(option + " is empty. Give at least one value.");
      }
      return items;
    } catch (IOException | CsvFault e) {
      throw new InputException(
          option
              + " is "
              + Messages.cell(list)
              + ": a quote is out of place. Put quotes around a whole name, and write one inside it as two.",
          e);
    }
  }
}
