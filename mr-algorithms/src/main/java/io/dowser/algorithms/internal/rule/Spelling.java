package io.dowser.algorithms.internal.rule;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Spells the lists and the numbers that the forms of all rules have. */
public final class Spelling {
  private Spelling() {}

  /** Returns a table's name. An empty one throws an {@link IllegalArgumentException}. */
  public static String tableName(String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("the table's name is empty. Give that of its file.");
    }
    return name;
  }

  /** Returns items as in "a, b and c". */
  public static String all(List<?> items) {
    List<String> words = items.stream().map(Object::toString).toList();
    int last = words.size() - 1;
    return (last == 0 ? "" : String.join(", ", words.subList(0, last)) + " and ") + words.get(last);
  }

  public static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** Returns an error in four significant digits. */
  public static String share(double error) {
    return BigDecimal.valueOf(error).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
