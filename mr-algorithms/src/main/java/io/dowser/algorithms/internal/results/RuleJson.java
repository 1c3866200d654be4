package io.dowser.algorithms.internal.results;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;

/** Spells rules as JSON objects. */
public final class RuleJson {
  private RuleJson() {}

  public static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** Returns the word for a rule's kind. */
  public static String kind(Dependency rule) {
    if (rule instanceof Dependency.Fd) {
      return "fd";
    }
    return rule instanceof Dependency.Ucc
        ? "ucc"
        : rule instanceof Dependency.Od ? "od" : rule instanceof Dependency.Dc ? "dc" : "list-od";
  }

  /** Appends a rule's object but for its closing brace, so that more fields can follow. */
  public static StringBuilder appendFields(Dependency rule, StringBuilder json) {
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
    } else if (rule instanceof Dependency.ListOd od) {
      json.append("{\"kind\":\"list-od\",\"lhs\":")
          .append(sortKeys(od.lhs()))
          .append(",\"rhs\":")
          .append(sortKeys(od.rhs()));
    } else {
      list(((Dependency.Ucc) rule).columns(), json.append("{\"kind\":\"ucc\",\"columns\":"));
    }
    return json;
  }

  private static String sortKeys(List<Dependency.SortKey> keys) {
    return keys.stream()
        .map(
            key ->
                "{\"column\":"
                    + key.column().toJson()
                    + ",\"descending\":"
                    + key.descending()
                    + "}")
        .collect(Collectors.joining(",", "[", "]"));
  }

  private static StringBuilder operand(Condition.Operand operand, StringBuilder json) {
    if (operand instanceof Condition.Constant constant) {
      // JSON's numbers have no plus, no leading zero, and a digit on both sides of the point.
      String value =
          constant.quoted()
              ? constant.toString()
              : constant
                  .toString()
                  .replaceFirst("^\\+?(-?)0*(?=\\d)", "$1")
                  .replaceFirst("^\\+?(-?)\\.", "$10.")
                  .replaceFirst("\\.(?!\\d)", "");
      return json.append("{\"value\":").append(value).append('}');
    }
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
