package io.dowser.algorithms.internal.encode;

import io.dowser.InputException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ColumnSurvey;
import io.dowser.avro.internal.ShownCell;
import io.dowser.avro.internal.TextLayout;
import io.dowser.internal.Messages;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.Spellings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Gives each column that has no format yet the one that all its cells fit. */
final class Inference {
  private static final long POINT =
      Spellings.bit(CellFormats.NUMBER) | Spellings.bit(CellFormats.GROUPED);
  private static final long COMMA = Spellings.bit(CellFormats.DECIMAL_COMMA);
  private static final long DAY_FIRST = Spellings.bit(CellFormats.DAY_FIRST);
  private static final long MONTH_FIRST = Spellings.bit(CellFormats.MONTH_FIRST);

  /** Strays are few if there is one, or at most one for so many cells that fit. */
  private static final int CELLS_PER_STRAY = 10;

  /** What the surveys of all ranges say of one column. */
  private static final class Cells {
    final Set<String> tokens = new TreeSet<>();
    long fits = Spellings.ALL;
    long fitting;
    long strays;
    String example = "";
    String stray = "";

    void add(ReadRange range, ColumnSurvey survey) {
      tokens.addAll(survey.getTokens());
      if (survey.getStray() != null) {
        addStrays(survey.getStrays(), show(range, survey.getStray()));
      }
      if ((fits & survey.getFits()) == 0) {
        addStrays(survey.getFitting(), show(range, survey.getExample()));
        return;
      }
      example = (fits & ~survey.getFits()) == 0 ? example : show(range, survey.getExample());
      fits &= survey.getFits();
      fitting += survey.getFitting();
    }

    /** Returns the bits that every cell has. */
    long shared() {
      return strays == 0 && fitting > 0 ? fits : 0;
    }

    private void addStrays(long count, String first) {
      stray = strays == 0 ? first : stray;
      strays += count;
    }

    private static String show(ReadRange range, ShownCell cell) {
      return Messages.cell(cell.getText()) + " (" + range.where(cell.getLine()) + ")";
    }
  }

  private final Step step;
  private final List<Cells> columns = new ArrayList<>();
  private final int delimiter;

  /** The columns of which each notice, with a gap for their names, is told. */
  private final Map<String, List<String>> notices = new LinkedHashMap<>();

  private Inference(List<ReadRange> ranges, int columnCount, Step step) {
    this.step = step;
    TextLayout text = ranges.get(0).range().getLayout().getText();
    this.delimiter = text == null ? ',' : text.getDelimiter();
    for (int column = 0; column < columnCount; column++) {
      Cells cells = new Cells();
      for (ReadRange range : ranges) {
        cells.add(range, range.summary().getColumns().get(column));
      }
      columns.add(cells);
    }
  }

  static void infer(List<ColumnRequest> requests, List<ReadRange> ranges, Step step) {
    Inference inference = new Inference(ranges, requests.size(), step);
    for (int column = 0; column < requests.size(); column++) {
      inference.settle(requests.get(column), inference.columns.get(column));
    }
    inference.notices.forEach((text, names) -> step.notice(text.formatted(Messages.names(names))));
  }

  private void settle(ColumnRequest column, Cells cells) {
    String name = column.getName();
    if (column.getFormat() == null) {
      column.setFormat(choose(name, cells).name());
    }
    if (!cells.tokens.isEmpty()
        && CellFormats.named(column.getFormat()).type() != ColumnType.TEXT) {
      tell(
          String.join(" or ", cells.tokens)
              + " is read as null in %s, where all other cells are numbers or dates.",
          name);
    }
  }

  private CellFormat choose(String name, Cells cells) {
    long fits = cells.shared();
    if ((fits & (POINT | COMMA)) != 0) {
      return number(name, fits);
    }
    if ((fits & (DAY_FIRST | MONTH_FIRST)) != 0) {
      return date(name, cells);
    }
    if (fits == Spellings.SHORT_YEAR) {
      tell(
          "The dates in %s have years of two digits, and are read as text. To order them as dates, give --column-type COLUMN=date:PATTERN, as in date:dd/MM/yy.",
          name);
    }
    List<CellFormat> likely = Spellings.formats(cells.fits);
    boolean few =
        cells.strays == 1 ? cells.fitting > 2 : cells.strays * CELLS_PER_STRAY <= cells.fitting;
    if (cells.strays > 0 && few && !likely.isEmpty()) {
      step.notice(
          "Column %s is text because of %s%s; its other cells are %s. If it means a missing value, give --null-value."
              .formatted(
                  Messages.quoted(name),
                  cells.stray,
                  cells.strays == 1 ? "" : " and " + Messages.count(cells.strays - 1, "more cell"),
                  likely.get(0).type() == ColumnType.NUMBER ? "numbers" : "dates"));
    }
    return fits == Spellings.bit(CellFormats.DATE) ? CellFormats.DATE : CellFormats.TEXT;
  }

  private CellFormat number(String name, long fits) {
    CellFormat format = Spellings.formats(fits).get(0);
    if ((fits & Spellings.DIGITS) != 0) {
      return format;
    }
    if (delimiter == ',' && (fits & POINT) == 0) {
      // Where commas part the fields, a comma in a cell parts a list as often as a fraction.
      tell(
          "The cells of %s are read as text. If they are numbers with a decimal comma, give --column-type COLUMN=number:1.234,5.",
          name);
      return CellFormats.TEXT;
    }
    boolean open = delimiter != ',' && (fits & POINT) != 0 && (fits & COMMA) != 0;
    if (open && !shows(POINT, COMMA)) {
      boolean usual = delimiter == ';' && !format.equals(CellFormats.NUMBER);
      format = usual || shows(COMMA, POINT) ? CellFormats.DECIMAL_COMMA : format;
    }
    if (!format.equals(CellFormats.NUMBER) || (open && !shows(POINT, COMMA))) {
      boolean comma = format.equals(CellFormats.DECIMAL_COMMA);
      tell(
          "The numbers in %s are read with a decimal "
              + (comma ? "comma" : "point")
              + ". If that is wrong, give --column-type COLUMN="
              + (comma ? CellFormats.GROUPED : CellFormats.DECIMAL_COMMA).name()
              + " or COLUMN=text.",
          name);
    }
    return format;
  }

  private CellFormat date(String name, Cells cells) {
    long fits = cells.fits;
    if (fits == (DAY_FIRST | MONTH_FIRST)
        && shows(DAY_FIRST, MONTH_FIRST) != shows(MONTH_FIRST, DAY_FIRST)) {
      fits = shows(DAY_FIRST, MONTH_FIRST) ? DAY_FIRST : MONTH_FIRST;
    }
    if (fits == DAY_FIRST || fits == MONTH_FIRST) {
      tell(
          fits == DAY_FIRST
              ? "The dates in %s are read with the day first. If that is wrong, give --column-type COLUMN=date:mdy."
              : "The dates in %s are read with the month first. If that is wrong, give --column-type COLUMN=date:dmy.",
          name);
      return fits == DAY_FIRST ? CellFormats.DAY_FIRST : CellFormats.MONTH_FIRST;
    }
    Command command = step.settings().command();
    if (command != Command.FD && command != Command.UCC) {
      throw new InputException(
          "In column %s, day and month could be swapped, as in %s, and that changes the order. Give --column-type with %s or %s."
              .formatted(
                  Messages.quoted(name),
                  cells.example,
                  Messages.quoted(name + "=date:dmy"),
                  Messages.quoted(name + "=date:mdy")));
    }
    tell(
        "The dates in %s are read with the day first, but could have the month first. These rules are the same either way. --column-type COLUMN=date:mdy changes it.",
        name);
    return CellFormats.DAY_FIRST;
  }

  /** Tells whether some column of the table can be read in one way, and not in another. */
  private boolean shows(long way, long other) {
    return columns.stream()
        .anyMatch(cells -> (cells.shared() & way) != 0 && (cells.shared() & other) == 0);
  }

  private void tell(String notice, String column) {
    notices.computeIfAbsent(notice, unused -> new ArrayList<>()).add(column);
  }
}
