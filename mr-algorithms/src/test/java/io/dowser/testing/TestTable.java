package io.dowser.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of small numbers for tests, which writes itself as CSV. A column is numeric or text, and
 * its values order as their numbers do.
 *
 * @param rows the cells, null for a null
 * @param text the columns that are written as text
 */
public record TestTable(int columns, List<Integer[]> rows, Set<Integer> text) {
  /**
   * Returns a table with nulls, constants, skew, duplicates and columns that follow from others.
   */
  public static TestTable random(long seed, int rowCount, int columns) {
    Random random = new Random(seed);
    List<Integer[]> rows = Stream.generate(() -> new Integer[columns]).limit(rowCount).toList();
    Set<Integer> text = new TreeSet<>();
    for (int column = 0; column < columns; column++) {
      int style = random.nextInt(column < 2 ? 5 : 9);
      int values = 2 + random.nextInt(random.nextBoolean() ? 4 : 2 + rowCount / 2);
      int first = random.nextInt(Math.max(1, column));
      int second = random.nextInt(Math.max(1, column));
      double nulls = random.nextInt(4) == 0 ? random.nextDouble() / 3 : 0;
      for (Integer[] row : rows) {
        int left = Objects.requireNonNullElse(row[first], 0);
        int right = Objects.requireNonNullElse(row[second], 0);
        int value =
            switch (style) {
              case 0 -> values % 3 == 0 ? 7 : random.nextInt(values);
              case 1 -> random.nextInt(5) > 0 ? 0 : random.nextInt(values);
              case 5 -> (left * 3 + right) % values;
              case 6 -> left / 2;
              case 7 -> right - left;
              case 8 -> random.nextInt(rowCount) == 0 ? values : -left;
              default -> random.nextInt(values);
            };
        row[column] = random.nextDouble() < nulls ? null : value;
      }
      if (random.nextInt(4) == 0) {
        text.add(column);
      }
    }
    if (rowCount > 2 && random.nextInt(5) == 0) {
      System.arraycopy(rows.get(0), 0, rows.get(rowCount - 1), 0, columns);
    }
    return new TestTable(columns, rows, text);
  }

  /** Returns a random table with no constant column, so that a search has as many as the table. */
  public static TestTable varying(long seed, int rowCount, int columns) {
    TestTable table = random(seed, rowCount, columns);
    IntStream.range(0, columns)
        .forEach(column -> table.rows().get(column % rowCount)[column] = 999);
    return table;
  }

  public String name(int column) {
    return "c" + column;
  }

  public TestTable shuffled(long seed) {
    List<Integer[]> shuffled = new ArrayList<>(rows);
    Collections.shuffle(shuffled, new Random(seed));
    return new TestTable(columns, shuffled, text);
  }

  public String toCsv() {
    StringJoiner csv = new StringJoiner("\n", "", "\n");
    csv.add(IntStream.range(0, columns).mapToObj(this::name).collect(Collectors.joining(",")));
    for (Integer[] row : rows) {
      csv.add(
          IntStream.range(0, columns)
              .mapToObj(column -> cell(row, column))
              .collect(Collectors.joining(",")));
    }
    return csv.toString();
  }

  private String cell(Integer[] row, int column) {
    if (row[column] == null) {
      // Quotes tell a row of nulls from a line with nothing on it.
      return column == 0 ? "\"\"" : "";
    }
    return text.contains(column) ? "v" + (500_000 + row[column]) : row[column].toString();
  }
}
