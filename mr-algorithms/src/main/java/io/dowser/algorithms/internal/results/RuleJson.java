package io.dowser.algorithms.internal.results;

import io.dowser.algorithms.Column;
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
    } else {
      list(((Dependency.Ucc) rule).columns(), json.append("{\"kind\":\"ucc\",\"columns\":"));
    }
    json.append('}');
  }

  private static StringBuilder list(List<Column> columns, StringBuilder json) {
    json.append('[');
    for (int i = 0; i < columns.size(); i++) {
      json.append(i == 0 ? "" : ",").append(columns.get(i).toJson());
    }
    return json.append(']');
  }
}
