package io.dowser.algorithms.internal.results;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import java.util.List;

/** Spells rules as JSON objects. */
final class RuleJson {
  private RuleJson() {}

  static void append(Dependency rule, StringBuilder json) {
    if (rule instanceof Dependency.Fd fd) {
      list(fd.lhs(), json.append("{\"kind\":\"fd\",\"lhs\":"))
          .append(",\"rhs\":")
          .append(fd.rhs().toJson());
    } else if (rule instanceof Dependency.Od od) {
      list(od.context(), json.append("{\"kind\":\"od\",\"context\":"));
      json.append(",\"left\":")
          .append(od.left().toJson())
          .append(",\"right\":")
          .append(od.right().toJson());
      json.append(
          od.direction() == Dependency.Direction.SAME
              ? ",\"direction\":\"same\""
              : ",\"direction\":\"opposite\"");
    } else if (rule instanceof Dependency.Dc dc) {
      json.append("{\"kind\":\"dc\",\"predicates\":[");
      for (int i = 0; i < dc.conditions().size(); i++) {
        Condition condition = dc.conditions().get(i);
        operand(condition.left(), json.append(i == 0 ? "{\"left\":" : ",{\"left\":"));
        json.append(",\"op\":\"").append(condition.operator().symbol());
        operand(condition.right(), json.append("\",\"right\":")).append('}');
      }
      json.append(']');
    } else {
      list(((Dependency.Ucc) rule).columns(), json.append("{\"kind\":\"ucc\",\"columns\":"));
    }
    json.append('}');
  }

  private static StringBuilder operand(Condition.Operand operand, StringBuilder json) {
    Condition.RowCell cell = (Condition.RowCell) operand;
    json.append(
        cell.row() == Condition.Row.T
            ? "{\"row\":\"t\",\"column\":"
            : "{\"row\":\"s\",\"column\":");
    return json.append(cell.column().toJson()).append('}');
  }

  private static StringBuilder list(List<Column> columns, StringBuilder json) {
    json.append('[');
    for (int i = 0; i < columns.size(); i++) {
      json.append(i == 0 ? "" : ",").append(columns.get(i).toJson());
    }
    return json.append(']');
  }
}
