package io.dowser.algorithms.internal.command;

import static java.util.Objects.requireNonNull;

import io.dowser.InputException;
import io.dowser.algorithms.internal.counting.CheckedColumns;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.input.ColumnTypes;
import io.dowser.algorithms.internal.input.TextAsNumbers;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnNote;
import io.dowser.internal.Messages;
import io.dowser.table.Table;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Decides how each rule reads the text columns that it names, so that no verdict rests on a
 * misreading. A column is read as it is, as numbers, or as all null; or the check stops.
 */
final class RuleReadings {
  /** The tokens for null, in their usual letter cases, are at most this many values. */
  private static final int MOST_NULL_TOKENS = 32;

  private final Table whole;
  private final RuleFile rules;
  private final ColumnTypes types;
  private final TextAsNumbers twins;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Set<String> withoutValues = new TreeSet<>();
  private final Map<RuleFile.Entry, Set<String>> asNumbers = new HashMap<>();
  private final Map<RuleFile.Entry, Set<String>> asNumbersInConditions = new HashMap<>();
  private final Set<String> notices = new LinkedHashSet<>();

  RuleReadings(Table whole, RuleFile rules, Step step) throws IOException {
    this.whole = whole;
    this.rules = rules;
    this.types = ColumnTypes.read(step.conf(), whole, step.tableFolder());
    whole.names().forEach(name -> positions.put(name, positions.size()));
    Set<Integer> surveyed = new TreeSet<>();
    rules.columns().stream()
        .filter(this::mayHaveNoValues)
        .map(this::position)
        .forEach(surveyed::add);
    for (RuleFile.Entry entry : rules.entries()) {
      Stream.concat(
              ColumnUse.of(entry.rule()).stream(), ColumnUse.inConditions(entry.rule()).stream())
          .filter(this::needsSurvey)
          .forEach(comparison -> surveyed.add(position(comparison.column())));
    }
    this.twins = new TextAsNumbers(whole, types, List.copyOf(surveyed), step);
  }

  /** Returns the next stage. Once there is none, the readings are settled. */
  Optional<Next> next() throws IOException {
    Optional<Next> survey = twins.survey();
    if (survey.isPresent()) {
      return survey;
    }
    for (String column : rules.columns()) {
      if (mayHaveNoValues(column) && twins.note(column).getNullTokensOnly()) {
        withoutValues.add(column);
      }
    }
    if (!withoutValues.isEmpty()) {
      notices.add(
          "Every cell of %s is empty or a token such as NA or NULL, and is read as null. If those are values, declare the type text."
              .formatted(Messages.names(List.copyOf(withoutValues))));
    }
    rules.declarations().checkEncoding(whole, withoutValues);
    for (RuleFile.Entry entry : rules.entries()) {
      settle(entry, false);
      settle(entry, true);
    }
    return needsTwins() ? twins.next() : Optional.empty();
  }

  /**
   * Returns the columns that the rules name, and after them those that some rule reads as numbers.
   */
  CheckedColumns columns() throws IOException {
    Set<String> used = rules.columns();
    List<CheckedColumns.Source> sources = new ArrayList<>();
    // The most selective come first, so that a left side begins with small classes.
    for (int position :
        whole.mostSelectiveFirst(each -> used.contains(whole.column(each).getName()))) {
      String name = whole.column(position).getName();
      int stored = needsTwins() ? whole.view().getColumns().get(position) : position;
      List<CellFormat> spellings = new ArrayList<>(List.of(types.format(column(name))));
      rules
          .declarations()
          .type(name)
          .filter(type -> type.type() == column(name).getType())
          .ifPresent(spellings::add);
      sources.add(
          new CheckedColumns.Source(
              withoutValues.contains(name) ? twins.twin(name) : stored,
              spellings,
              types.note(name)));
    }
    int named = sources.size();
    Stream.concat(asNumbers.values().stream(), asNumbersInConditions.values().stream())
        .flatMap(Set::stream)
        .distinct()
        .sorted()
        .forEach(
            name ->
                sources.add(
                    new CheckedColumns.Source(
                        twins.twin(name), twins.format(name).stream().toList(), types.note(name))));
    return new CheckedColumns(
        needsTwins() ? twins.table() : whole, sources, named, asNumbers, asNumbersInConditions);
  }

  /** Returns the name of a column's type for the report. One with no values has none. */
  String typeName(ColumnDescription column) {
    boolean hasType = column.getDistinct() > 0 || types.note(column.getName()).getDeclared();
    return hasType && !withoutValues.contains(column.getName())
        ? types.format(column).name()
        : "none";
  }

  boolean isReadAsNull(String column) {
    return withoutValues.contains(column);
  }

  Set<String> notices() {
    return notices;
  }

  private void settle(RuleFile.Entry entry, boolean inConditions) {
    List<ColumnUse> uses =
        inConditions ? ColumnUse.inConditions(entry.rule()) : ColumnUse.of(entry.rule());
    uses.forEach(this::warnOfUnits);
    Set<String> numbers = new HashSet<>();
    List<ColumnUse> comparisons = uses.stream().filter(each -> hasText(each.column())).toList();
    for (ColumnUse comparison : comparisons) {
      if (comparison.orders() && comparison.isWithBareNumber()) {
        readAgainstNumber(comparison.column(), entry, inConditions, numbers);
      }
    }
    for (ColumnUse comparison : comparisons) {
      String other = comparison.otherColumn().orElse(null);
      if (other != null
          && comparison.orders()
          && isSuspect(comparison.column())
          && hasValues(other)) {
        readAgainstColumn(comparison.column(), other, entry, numbers);
      }
    }
    comparisons.stream().filter(each -> !numbers.contains(each.column())).forEach(this::warn);
    for (String column : numbers) {
      notices.add(
          "Column %s is text. The rules that order it against numbers read its cells as %s."
              .formatted(Messages.quoted(column), twins.format(column).orElseThrow().name()));
    }
    if (!numbers.isEmpty()) {
      (inConditions ? asNumbersInConditions : asNumbers).put(entry, numbers);
    }
  }

  private void readAgainstNumber(
      String column, RuleFile.Entry entry, boolean inCondition, Set<String> numbers) {
    if (twins.format(column).isPresent()) {
      numbers.add(column);
    } else if (inCondition) {
      throw new InputException(
          "%s takes column %s for numbers, but its cells are not all numbers of one kind: it holds %s. If that means a missing value, give --null-value. Otherwise correct it, or declare the column's type."
              .formatted(entry.place(), Messages.quoted(column), twins.misfit(column)));
    } else if (isDeclaredText(column)) {
      notices.add(
          "Column %s is declared text and holds %s, so it is ordered against numbers as text, in which 10 comes before 9."
              .formatted(Messages.quoted(column), twins.misfit(column)));
    } else {
      throw new InputException(
          "%s orders column %s against a number, but its cells are not all numbers of one kind: it holds %s. If that means a missing value, give --null-value. Otherwise correct it, declare the column's type, or put the number in quotes to order it as text."
              .formatted(entry.place(), Messages.quoted(column), twins.misfit(column)));
    }
  }

  private void readAgainstColumn(
      String column, String other, RuleFile.Entry entry, Set<String> numbers) {
    boolean otherIsNumbers =
        column(other).getType() == ColumnType.NUMBER
            || numbers.contains(other)
            || (hasText(other) && isSuspect(other));
    boolean fits = twins.format(column).isPresent();
    if (!fits || !otherIsNumbers) {
      ColumnNote note = twins.note(column);
      throw new InputException(
          "%s orders column %s against %s. Most of its cells look like numbers, amounts or dates, but it is text because of %s. If that means a missing value, give --null-value. Otherwise correct it, or declare the column's type."
              .formatted(
                  entry.place(),
                  Messages.quoted(column),
                  Messages.quoted(other),
                  fits && note.getStray() != null
                      ? Messages.cell(note.getStray())
                      : twins.misfit(column)));
    }
    numbers.add(column);
  }

  private void warn(ColumnUse comparison) {
    String column = comparison.column();
    if (ColumnTypes.isMisordered(twins.note(column))
        && comparison.orders() != comparison.isWithBareNumber()) {
      notices.add(
          "Most cells of %s look like numbers, amounts or dates, but it is text, so %s."
              .formatted(
                  Messages.quoted(column),
                  comparison.orders()
                      ? "rules order it as text, in which 10 comes before 9"
                      : "a number equals only the cells that are written like it"));
    }
    CellFormat format = types.format(column(column));
    comparison
        .otherColumn()
        .filter(other -> CellFormats.ignoresCase(format) && hasText(other))
        .filter(other -> !types.format(column(other)).name().equals(format.name()))
        .ifPresent(
            other ->
                notices.add(
                    "Column %s is read as %s, and in %s letter case counts. Declare both alike to compare them alike."
                        .formatted(
                            Messages.quoted(column), format.name(), Messages.quoted(other))));
  }

  /** Two columns of one type may still count in different units. */
  private void warnOfUnits(ColumnUse use) {
    String other = use.otherColumn().orElse(null);
    if (other == null || !hasValues(other) || hasText(other)) {
      return;
    }
    CellFormat format = types.format(column(use.column()));
    CellFormat otherFormat = types.format(column(other));
    if (format.equals(CellFormats.TIME) && !otherFormat.equals(CellFormats.TIME)) {
      notices.add(
          "Column %s holds times of day, which lie on 1970-01-01, and a rule compares it with the dates of %s."
              .formatted(Messages.quoted(use.column()), Messages.quoted(other)));
    } else if (!format.unit().isEmpty() && format.unit().compareTo(otherFormat.unit()) < 0) {
      notices.add(
          "A rule compares %s, in %s, with %s, in %s. Nothing is converted."
              .formatted(
                  Messages.quoted(use.column()),
                  format.unit(),
                  Messages.quoted(other),
                  otherFormat.unit()));
    }
  }

  private boolean needsSurvey(ColumnUse comparison) {
    String column = comparison.column();
    boolean unknown = !types.hasNote(column) && !whole.description().getVerbatim();
    return comparison.orders()
        && hasText(column)
        && (comparison.isWithBareNumber()
            || unknown
            || (comparison.otherColumn().isPresent() && isLookAlike(column, types.note(column))));
  }

  private boolean mayHaveNoValues(String column) {
    return column(column).getType() == ColumnType.TEXT
        && column(column).getDistinct() > 0
        && !isDeclaredText(column)
        && (types.hasNote(column)
            ? types.note(column).getNullTokensOnly()
            : column(column).getDistinct() <= MOST_NULL_TOKENS);
  }

  private boolean isSuspect(String column) {
    return isLookAlike(column, twins.note(column));
  }

  private boolean isLookAlike(String column, ColumnNote note) {
    return note.getLooksLikeValues() && !isDeclaredText(column);
  }

  private boolean isDeclaredText(String column) {
    return whole.description().getVerbatim()
        || types.note(column).getDeclared()
        || rules
            .declarations()
            .type(column)
            .filter(type -> type.type() == ColumnType.TEXT)
            .isPresent();
  }

  private boolean hasText(String column) {
    return column(column).getType() == ColumnType.TEXT && hasValues(column);
  }

  private boolean hasValues(String column) {
    return column(column).getDistinct() > 0 && !withoutValues.contains(column);
  }

  private boolean needsTwins() {
    return !withoutValues.isEmpty() || !asNumbers.isEmpty() || !asNumbersInConditions.isEmpty();
  }

  private ColumnDescription column(String name) {
    return whole.column(position(name));
  }

  private int position(String name) {
    return requireNonNull(positions.get(name));
  }
}
