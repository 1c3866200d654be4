package io.dowser.algorithms.internal.encode;

import io.dowser.InputException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.Types;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ColumnSurvey;
import io.dowser.avro.internal.RangeSummary;
import io.dowser.internal.ColumnNames;
import io.dowser.internal.Messages;
import io.dowser.table.internal.values.CellFormats;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Says what the user wants of each column, and later what its cells turned out to be. */
final class ColumnRequests {
  private ColumnRequests() {}

  /** Returns the chosen columns, with the types that were declared. */
  static List<ColumnRequest> declare(List<String> names, Settings settings) {
    Map<Integer, String> declared = new HashMap<>();
    for (String declaration : settings.all(Option.COLUMN_TYPE)) {
      // A name may hold an equals sign, and so may a date pattern.
      int pattern = declaration.indexOf("=date:");
      int equals = pattern >= 0 ? pattern : declaration.lastIndexOf('=');
      String format = declaration.substring(equals + 1);
      try {
        CellFormats.named(equals < 0 ? "" : format);
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "--column-type is %s: %s. Give COLUMN=TYPE, as in day=date:dd.MM.yyyy."
                .formatted(Messages.cell(declaration), e.getMessage()),
            e);
      }
      declared.put(
          ColumnNames.position(names, declaration.substring(0, equals), "--column-type"), format);
    }
    List<ColumnRequest> columns = new ArrayList<>();
    for (int field :
        ColumnNames.choose(names, settings.all(Option.COLUMNS), settings.all(Option.EXCLUDE))) {
      String format = declared.get(field);
      boolean verbatim =
          settings.get(Option.TYPES) == Types.TEXT
              && (format == null || format.equals(CellFormats.TEXT.name()));
      columns.add(
          new ColumnRequest(
              names.get(field), field, verbatim ? CellFormats.TEXT.name() : format, verbatim));
    }
    return columns;
  }

  /** Gives each column that has no format the first that all its cells fit. */
  static void infer(List<ColumnRequest> columns, List<RangeSummary> ranges, Step step) {
    Map<Set<String>, List<String>> missing = new LinkedHashMap<>();
    for (int index = 0; index < columns.size(); index++) {
      long fits = -1;
      boolean hasValue = false;
      Set<String> tokens = new TreeSet<>();
      for (RangeSummary range : ranges) {
        ColumnSurvey survey = range.getColumns().get(index);
        fits &= survey.getFits();
        hasValue |= survey.getHasValue();
        tokens.addAll(survey.getTokens());
      }
      ColumnRequest column = columns.get(index);
      if (column.getFormat() == null) {
        boolean typed = hasValue && fits != 0;
        column.setFormat(
            (typed ? CellFormats.INFERRED.get(Long.numberOfTrailingZeros(fits)) : CellFormats.TEXT)
                .name());
      }
      if (!tokens.isEmpty() && CellFormats.named(column.getFormat()).type() != ColumnType.TEXT) {
        missing.computeIfAbsent(tokens, unused -> new ArrayList<>()).add(column.getName());
      }
    }
    missing.forEach(
        (tokens, names) ->
            step.notice(
                "%s is read as null in %s, where all other cells are numbers or dates."
                    .formatted(String.join(" or ", tokens), Messages.names(names))));
  }
}
