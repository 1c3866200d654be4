package io.dowser.algorithms.internal.results;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Spells rules in the text form. */
public final class RuleText {
  private RuleText() {}

  public static String of(Dependency rule) {
    return append(rule, new StringBuilder()).toString();
  }

  /** Returns an error in four significant digits. */
  public static String share(double error) {
    return BigDecimal.valueOf(error).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  public static StringBuilder append(Dependency rule, StringBuilder text) {
    if (rule instanceof Dependency.Fd fd) {
      list(fd.lhs(), text).append(" -> ").append(fd.rhs());
    } else if (rule instanceof Dependency.Od od) {
      list(od.context(), text).append(": ").append(od.left()).append(" asc ~ ").append(od.right());
      text.append(od.direction() == Dependency.Direction.SAME ? " asc" : " desc");
    } else if (rule instanceof Dependency.Dc dc) {
      text.append(dc.conditions().isEmpty() ? "not (true" : "not (");
      for (int i = 0; i < dc.conditions().size(); i++) {
        text.append(i == 0 ? "" : " and ").append(dc.conditions().get(i));
      }
      text.append(')');
    } else if (rule instanceof Dependency.ListOd od) {
      text.append(od.lhs()).append(" orders ").append(od.rhs());
    } else {
      list(((Dependency.Ucc) rule).columns(), text.append("unique "));
    }
    return text;
  }

  private static StringBuilder list(List<Column> columns, StringBuilder text) {
    text.append('[');
    for (int i = 0; i < columns.size(); i++) {
      text.append(i == 0 ? "" : ", ").append(columns.get(i).toString());
    }
    return text.append(']');
  }
}
