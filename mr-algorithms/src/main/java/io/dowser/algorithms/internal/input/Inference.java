package io.dowser.algorithms.internal.input;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnNote;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.TextLayout;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.internal.Messages;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.Spellings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Gives each column that has no format yet the one that all its cells fit. */
final class Inference {
  /** Strays are few if there is one, or at most one for this many cells that fit. */
  private static final int CELLS_PER_STRAY = 10;

  private final List<SurveyedColumn> columns = new ArrayList<>();
  private final ColumnNotices notices;
  private final NumberInference numbers;
  private final DateInference dates;
  private final boolean isCheck;
  private final boolean isJson;

  private Inference(
      List<ReadRange> ranges, ParseRequest request, Predicate<String> concerned, Step step) {
    notices = new ColumnNotices(concerned);
    for (int column = 0; column < request.getColumns().size(); column++) {
      columns.add(ReadRange.survey(ranges, column));
    }
    TextLayout text = ranges.get(0).range().getLayout().getText();
    this.numbers = new NumberInference(columns, text == null ? ',' : text.getDelimiter(), notices);
    this.isJson = ReadRange.isJson(ranges.get(0).range());
    this.isCheck = step.settings().command() == Command.CHECK;
    this.dates = new DateInference(columns, step.settings().command(), notices);
  }

  /** Sets the formats, and returns what else is known of each column. It tells only of some. */
  static List<ColumnNote> infer(
      ParseRequest request, List<ReadRange> ranges, Predicate<String> concerned, Step step) {
    Inference inference = new Inference(ranges, request, concerned, step);
    List<ColumnNote> notes = new ArrayList<>();
    for (ColumnRequest column : request.getColumns()) {
      notes.add(inference.settle(column, inference.columns.get(notes.size())));
    }
    inference.notices.tell(step);
    return notes;
  }

  /** Returns what is known of a column before its cells are. */
  static ColumnNote noteOf(ColumnRequest column) {
    ColumnNote note = ColumnTypes.emptyNote(column.getName());
    note.setDeclared(column.getOrigin() == TypeOrigin.DECLARED);
    note.setVerbatim(column.getVerbatim() || column.getOrigin() == TypeOrigin.FILE);
    note.setChangesCase(
        column.getFormat() != null
            && CellFormats.ignoresCase(CellFormats.named(column.getFormat())));
    return note;
  }

  private ColumnNote settle(ColumnRequest column, SurveyedColumn cells) {
    String name = column.getName();
    boolean inferred = column.getFormat() == null;
    ColumnNote note = noteOf(column);
    if (inferred) {
      column.setFormat(choose(name, cells).name());
    } else if (column.getFormat().equals(CellFormats.TEXT.name()) && isBoolean(column, cells)) {
      column.setFormat(booleans(cells.shared()).name());
    }
    CellFormat format = CellFormats.named(column.getFormat());
    note.setChangesCase(
        note.getChangesCase() || (CellFormats.ignoresCase(format) && !cells.isSpeltAs(format)));
    note.setJson(isJson);
    if (format.type() == ColumnType.TEXT || column.getOrigin() != TypeOrigin.FILE) {
      note.setTokens(List.copyOf(cells.writtenTokens));
    }
    note.setDecimalComma(numbers.suggestsComma());
    if (cells.has(Spellings.SAW_FORMULA)) {
      notices.add(
          "A spreadsheet's formula such as =\"0045\" in {columns} is read as the text in its quotes. --types text keeps it whole.",
          name);
    }
    if (format.type() == ColumnType.TEXT) {
      tellOfTwoWords(column, format, cells);
      cells.noteAsText(note);
      note.setNullTokensOnly(inferred && note.getNullTokensOnly());
      return note;
    }
    note.setDigitsOnly(inferred && (cells.shared() & Spellings.DIGITS) != 0);
    note.setBare(cells.tokens.isEmpty() && !cells.has(Spellings.SAW_SIGN));
    numbers.warn(column, cells);
    dates.warn(name, format, cells);
    if (!cells.tokens.isEmpty()) {
      notices.add(
          String.join(" or ", cells.tokens)
              + " is read as null in {columns}, where all other cells are numbers or dates.",
          name);
    }
    return note;
  }

  private CellFormat choose(String name, SurveyedColumn cells) {
    long fits = cells.shared();
    // Only infinity is both a number and a date. It follows the table's other columns.
    if ((fits & Spellings.NUMBERS) != 0
        && ((fits & Spellings.DATES) == 0 || !dates.tableHasDates())) {
      return numbers.choose(name, cells);
    }
    if ((fits & (Spellings.DATES | Spellings.SHORT_YEAR)) != 0) {
      return dates.choose(name, cells);
    }
    if ((fits & Spellings.BOOLEANS) != 0) {
      return booleans(fits);
    }
    if (fits == Spellings.TIME) {
      return CellFormats.TIME;
    }
    if (!dates.tellConflict(name, cells)) {
      tellStrays(name, cells);
    }
    return CellFormats.TEXT;
  }

  /**
   * A typed file spells its booleans in lower case whatever the user declares, so a constant must
   * match them in any case. That merges no cells.
   */
  private static boolean isBoolean(ColumnRequest column, SurveyedColumn cells) {
    return column.getOrigin() == TypeOrigin.FILE
        ? (cells.shared() & Spellings.BOOLEANS) != 0
        : column.getVerbatim()
            && cells.shared() == Spellings.TRUE_FALSE
            && cells.marks == Spellings.SAW_LOWER_CASE;
  }

  /** All columns of the same two words get one spelling, so that they compare with each other. */
  private CellFormat booleans(long words) {
    int marks = 0;
    for (SurveyedColumn other : columns) {
      marks |= other.shared() == words ? other.marks : 0;
    }
    return Spellings.booleans(words, marks);
  }

  /** Tells where a user may count on letter case being ignored, and it is not. */
  private void tellOfTwoWords(ColumnRequest column, CellFormat format, SurveyedColumn cells) {
    long words = cells.strays == 0 && cells.fitting > 0 ? cells.fits & Spellings.BOOLEANS : 0;
    if (words == 0) {
      return;
    }
    String own = Spellings.booleans(words, 0).name();
    if (CellFormats.ignoresCase(format) && !format.name().equalsIgnoreCase(own)) {
      notices.add(
          "Column {columns} is declared %s, and its cells are of %s.".formatted(format.name(), own),
          column.getName());
    } else if (column.getOrigin() == TypeOrigin.INFERRED
        && !cells.tokens.isEmpty()
        && (isCheck || cells.mixesLetterCases())) {
      notices.add(
          "Letter case counts in {columns}, because of %s among its two words. If that means a missing value, give --null-value."
              .formatted(String.join(" or ", cells.tokens)),
          column.getName());
    }
  }

  private void tellStrays(String name, SurveyedColumn cells) {
    List<CellFormat> likely = Spellings.formats(cells.fits & ~Spellings.BOOLEANS, cells.unit);
    boolean few =
        cells.strays == 1 ? cells.fitting > 2 : cells.strays * CELLS_PER_STRAY <= cells.fitting;
    if (cells.strays > 0 && few && !likely.isEmpty()) {
      notices.add(
          "Column {columns} is text because of %s%s; its other cells are %s. If it means a missing value, give --null-value."
              .formatted(
                  cells.stray,
                  cells.strays == 1 ? "" : " and " + Messages.count(cells.strays - 1, "more cell"),
                  likely.get(0).type() == ColumnType.NUMBER ? "numbers" : "dates"),
          name);
    }
  }
}
