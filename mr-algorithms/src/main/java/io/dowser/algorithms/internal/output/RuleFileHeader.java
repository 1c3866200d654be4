package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.input.ColumnTypes;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.TableDescription;
import io.dowser.internal.Messages;
import io.dowser.table.Table;
import io.dowser.table.internal.values.CellFormats;
import java.math.BigDecimal;

/**
 * The lines at the top of rules.txt, which fix how cells and nulls compared when the rules were
 * found.
 */
public final class RuleFileHeader {
  private RuleFileHeader() {}

  public static String of(Table table, ColumnTypes types, BigDecimal maxError) {
    TableDescription description = table.description();
    StringBuilder header = new StringBuilder();
    header.append("set nulls ").append(OptionText.of(table.nulls())).append('\n');
    header.append("set types ").append(description.getVerbatim() ? "text" : "auto").append('\n');
    if (maxError.signum() > 0) {
      header.append("set max-error ").append(maxError.toPlainString()).append('\n');
    }
    for (String token : description.getNullValues()) {
      header.append("set null-value ").append(Messages.quoted(token)).append('\n');
    }
    for (int column = 0; column < table.columnCount(); column++) {
      ColumnDescription described = table.column(column);
      String name = described.getName();
      String type = types.declaration(described).name();
      // A column with no values has no type.
      if (described.getDistinct() > 0
          && !(description.getVerbatim() && type.equals(CellFormats.TEXT.name()))) {
        header
            .append("set column-type ")
            .append(Column.named(name))
            .append(' ')
            .append(Column.named(type))
            .append('\n');
      }
    }
    return header.append('\n').toString();
  }
}
