package io.dowser.algorithms.internal.rule;

import io.dowser.algorithms.Column;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * The parts of standard SQL from which rules build their queries.
 *
 * @param table the table, as SQL
 * @param spelling gives a column's name as SQL
 */
public record Sql(String table, Nulls nulls, Function<String, String> spelling) {
  /** Returns a name in quotes. One that has a control character takes the standard's escapes. */
  public static String identifier(String name) {
    IntPredicate hidden = c -> Character.isISOControl(c) || Messages.movesText(c);
    String doubled = name.replace("\"", "\"\"");
    if (name.chars().noneMatch(hidden)) {
      return '"' + doubled + '"';
    }
    return doubled
        .chars()
        .mapToObj(
            c ->
                hidden.test(c) || c == '\\'
                    ? "\\" + HexFormat.of().toHexDigits((char) c)
                    : String.valueOf((char) c))
        .collect(Collectors.joining("", "U&\"", "\""));
  }

  /** Returns a name for a computed column that none of a rule's columns has, in any letter case. */
  public static String alias(String wanted, List<String> names) {
    return names.stream().anyMatch(wanted::equalsIgnoreCase) ? alias(wanted + "_", names) : wanted;
  }

  public String column(Column column) {
    return spelling.apply(column.name());
  }

  public String list(List<Column> columns) {
    return columns.stream().map(this::column).collect(Collectors.joining(", "));
  }

  /** Returns the columns at the start of a select list. */
  public String leading(List<Column> columns) {
    return columns.isEmpty() ? "" : list(columns) + ", ";
  }

  /** Returns the condition that no column is null. */
  public String present(List<Column> columns) {
    return columns.stream()
        .map(column -> column(column) + " IS NOT NULL")
        .collect(Collectors.joining(" AND "));
  }

  /** Returns the clause that keeps the rows which can agree with others on some columns. */
  public String where(List<Column> side) {
    return nulls == Nulls.EQUAL || side.isEmpty() ? "" : " WHERE " + present(side);
  }

  public String groupBy(List<Column> columns) {
    return columns.isEmpty() ? "" : " GROUP BY " + list(columns);
  }
}
