package io.dowser.algorithms.internal.input;

import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.Spellings;
import java.util.List;

/** Chooses the decimal mark of a column of numbers, and tells what was guessed. */
final class NumberInference {
  private final int delimiter;
  private final boolean showsPoint;
  private final boolean showsComma;
  private final ColumnNotices notices;

  NumberInference(List<SurveyedColumn> table, int delimiter, ColumnNotices notices) {
    this.delimiter = delimiter;
    this.showsPoint = SurveyedColumn.shows(table, Spellings.POINT, Spellings.COMMA);
    // Where commas separate the fields, a comma in a cell is as often in a list as in a number.
    this.showsComma =
        SurveyedColumn.shows(
            table, delimiter == ',' ? Spellings.UNIT_COMMA : Spellings.COMMA, Spellings.POINT);
    this.notices = notices;
  }

  /** Tells whether the table's other numbers, or else its separator, speak for a decimal comma. */
  boolean suggestsComma() {
    return !showsPoint && (showsComma || delimiter == ';');
  }

  CellFormat choose(String name, SurveyedColumn cells) {
    long fits = cells.shared();
    if ((fits & Spellings.DIGITS) != 0) {
      return CellFormats.NUMBER;
    }
    boolean hasUnit = (fits & Spellings.UNITS) != 0;
    boolean point = (fits & Spellings.POINT) != 0;
    boolean comma = (fits & Spellings.COMMA) != 0 && (delimiter != ',' || hasUnit);
    if (!point && !comma) {
      notices.add(
          "The cells of {columns} are read as text. If they are numbers with a decimal comma, give --column-type COLUMN=%s."
              .formatted(plainest(cells, Spellings.COMMA).name()),
          name);
      return CellFormats.TEXT;
    }
    boolean plain = (fits & Spellings.NUMBER) != 0;
    boolean usesComma = comma && (!point || (suggestsComma() && (showsComma || !plain)));
    CellFormat format = plainest(cells, usesComma ? Spellings.COMMA : Spellings.POINT);
    String mark = "a decimal " + (usesComma ? "comma" : "point");
    if ((fits & (Spellings.GROUPED | Spellings.DECIMAL_COMMA)) == 0) {
      String other =
          point && comma
              ? plainest(cells, usesComma ? Spellings.POINT : Spellings.COMMA).name()
                  + " or COLUMN="
              : "";
      notices.add(
          "The cells of {columns} are read as %s, with %s (%s). If that is wrong, give --column-type COLUMN=%stext."
              .formatted(meaning(cells.unit, hasUnit), mark, format.name(), other),
          name);
    } else if (!format.equals(CellFormats.NUMBER) || (comma && !showsPoint)) {
      notices.add(
          "The numbers in {columns} are read with %s. If that is wrong, give --column-type COLUMN=%s or COLUMN=text."
              .formatted(
                  mark, (usesComma ? CellFormats.GROUPED : CellFormats.DECIMAL_COMMA).name()),
          name);
    }
    return format;
  }

  /** Tells of the cells of a column of numbers that its type's name does not prepare a user for. */
  void warn(ColumnRequest column, SurveyedColumn cells) {
    if (cells.has(Spellings.SAW_MINUS_SIGN)) {
      notices.add("The sign U+2212 in {columns} is read as a minus.", column.getName());
    }
    if (column.getOrigin() == TypeOrigin.DECLARED
        && column.getFormat().equals(CellFormats.NUMBER.name())
        && delimiter == ';'
        && cells.has(Spellings.SAW_THOUSANDS)) {
      notices.add(
          "A cell like 1.200 in {columns} is read as 1.2, since the declared type is number. In a file of semicolons it often means 1200. If it does here, declare number:1.234,5.",
          column.getName());
    }
  }

  static CellFormat plainest(SurveyedColumn cells, long decimalMark) {
    return Spellings.formats(cells.shared() & decimalMark, cells.unit).get(0);
  }

  private static String meaning(String unit, boolean hasUnit) {
    if (!hasUnit) {
      return "numbers that are negative in brackets or with a minus behind";
    }
    return unit.equals("%") ? "percentages, so that 45% is 45" : "amounts in " + unit;
  }
}
