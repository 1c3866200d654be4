package io.dowser.algorithms.internal.input;

import io.dowser.avro.internal.ColumnNote;
import io.dowser.avro.internal.ColumnSurvey;
import io.dowser.avro.internal.ShownCell;
import io.dowser.internal.Messages;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.Spellings;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What the surveys of all parts of one column add up to. */
final class SurveyedColumn {
  /** A cell, and its file and line if they are known. */
  record PlacedCell(String text, String place) {
    @Override
    public String toString() {
      return Messages.cell(text) + (place.isEmpty() ? "" : " (" + place + ")");
    }
  }

  /** The tokens such as NA, in upper case and as they are written. */
  final Set<String> tokens = new TreeSet<>();

  final Set<String> writtenTokens = new TreeSet<>();

  /** The bits of {@link Spellings} that all cells but the strays have. */
  long fits = Spellings.ALL;

  int marks;
  String unit = "";
  long fitting;
  long strays;
  @Nullable PlacedCell example;
  @Nullable PlacedCell stray;
  @Nullable PlacedCell dayFirst;
  @Nullable PlacedCell monthFirst;
  private long lookAlikes;
  private int width;

  /** Adds the next part. The function names the place of one of its lines. */
  void add(ColumnSurvey part, LongFunction<String> places) {
    writtenTokens.addAll(part.getTokens());
    part.getTokens().forEach(token -> tokens.add(token.toUpperCase(Locale.ROOT)));
    marks |= part.getMarks();
    lookAlikes += part.getLookAlikes();
    dayFirst = first(dayFirst, part.getDayFirst(), places);
    monthFirst = first(monthFirst, part.getMonthFirst(), places);
    if (part.getFitting() > 0) {
      boolean otherUnit =
          fitting > 0 && !unit.equals(part.getUnit()) && (fits & Spellings.UNITS) != 0;
      if ((fits & part.getFits()) == 0 || otherUnit) {
        stray = first(stray, part.getExample(), places);
        strays += part.getFitting();
      } else {
        example = first((fits & ~part.getFits()) == 0 ? example : null, part.getExample(), places);
        width = fitting == 0 || width == part.getWidth() ? part.getWidth() : 0;
        unit = part.getUnit();
        fits &= part.getFits();
        fitting += part.getFitting();
      }
    }
    stray = first(stray, part.getStray(), places);
    strays += part.getStrays();
  }

  /**
   * Returns the bits that every cell has. A token such as NA is null only among numbers or dates.
   */
  long shared() {
    return strays > 0 || fitting == 0 ? 0 : tokens.isEmpty() ? fits : fits & ~Spellings.BOOLEANS;
  }

  boolean has(int mark) {
    return (marks & mark) != 0;
  }

  boolean mixesLetterCases() {
    return Integer.bitCount(marks & Spellings.LETTER_CASES) > 1;
  }

  /** Tells whether its cells are the two words of a format, just as that spells them. */
  boolean isSpeltAs(CellFormat booleans) {
    return !mixesLetterCases()
        && !has(Spellings.SAW_ODD_CASE)
        && Spellings.booleans(shared() & Spellings.BOOLEANS, marks).name().equals(booleans.name());
  }

  /** Tells whether the table's other columns have a say in its format. */
  boolean isAmbiguous() {
    long bits = shared();
    boolean bothMarks =
        (bits & Spellings.POINT) != 0
            && (bits & Spellings.COMMA) != 0
            && (bits & Spellings.DIGITS) == 0;
    boolean bothOrders =
        (bits & Spellings.DAY_FIRST) != 0
            && (bits & Spellings.MONTH_FIRST) != 0
            && (bits & Spellings.DATE) == 0;
    return bothMarks || bothOrders || (bits & Spellings.BOOLEANS) != 0;
  }

  /** Notes what a check must know of the column, given that it is text. */
  void noteAsText(ColumnNote note) {
    note.setNullTokensOnly(fitting + strays == 0 && !tokens.isEmpty());
    note.setLooksLikeValues(2 * lookAlikes > fitting + strays);
    note.setFixedWidth((shared() & Spellings.DIGITS) != 0 && width > 0 && tokens.isEmpty());
    PlacedCell cause = stray == null ? example : stray;
    if (cause != null) {
      note.setStray(cause.text());
      note.setStrayPlace(cause.place());
    }
  }

  private static @Nullable PlacedCell first(
      @Nullable PlacedCell earlier, @Nullable ShownCell later, LongFunction<String> places) {
    return earlier != null || later == null
        ? earlier
        : new PlacedCell(later.getText(), places.apply(later.getLine()));
  }

  /** Tells whether some column of a table can be read in one way, and not in another. */
  static boolean shows(List<SurveyedColumn> columns, long way, long other) {
    return columns.stream()
        .anyMatch(cells -> (cells.shared() & way) != 0 && (cells.shared() & other) == 0);
  }
}
