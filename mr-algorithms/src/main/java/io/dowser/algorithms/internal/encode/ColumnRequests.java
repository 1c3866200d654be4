package io.dowser.algorithms.internal.encode;

import io.dowser.InputException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.Types;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.internal.ColumnNames;
import io.dowser.internal.Messages;
import io.dowser.table.internal.values.CellFormats;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Says what the user wants of each column. */
final class ColumnRequests {
  private ColumnRequests() {}

  /** Returns the chosen columns, with the types that were declared or that typed files have. */
  static List<ColumnRequest> declare(Sources sources, Settings settings) {
    List<String> names = sources.names();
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
      boolean asTyped = settings.get(Option.TYPES) == Types.TEXT;
      boolean hasType = field < sources.formats().size();
      String own =
          asTyped ? CellFormats.TEXT.name() : hasType ? sources.formats().get(field) : null;
      String format = declared.getOrDefault(field, own);
      boolean verbatim = (asTyped || hasType) && CellFormats.TEXT.name().equals(format);
      columns.add(new ColumnRequest(names.get(field), field, format, verbatim));
    }
    return columns;
  }
}
