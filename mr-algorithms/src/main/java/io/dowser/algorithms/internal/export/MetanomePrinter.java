package io.dowser.algorithms.internal.export;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rules.Orders;
import io.dowser.avro.RuleScore;
import io.dowser.avro.Section;
import io.dowser.internal.Messages;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keys and FDs as in Metanome's result files. Those have no place for a profile's other rules. */
record MetanomePrinter(TableName table) implements RulePrinter {
  @Override
  public void append(Dependency rule, double error, @Nullable RuleScore score, StringBuilder out) {
    if (score != null
        && (score.getSection() == Section.NEAR_FD || score.getSection() == Section.NEAR_KEY)) {
      return;
    }
    if (rule instanceof Dependency.ListOd od) {
      append(Orders.fd(od), error, score, out);
    } else if (rule instanceof Dependency.Fd fd) {
      out.append("{\"type\":\"FunctionalDependency\",\"determinant\":")
          .append(combination(fd.lhs()))
          .append(",\"dependant\":")
          .append(identifier(fd.rhs()))
          .append("}\n");
    } else if (rule instanceof Dependency.Ucc ucc) {
      out.append("{\"type\":\"UniqueColumnCombination\",\"columnCombination\":")
          .append(combination(ucc.columns()))
          .append("}\n");
    }
  }

  private String combination(List<Column> columns) {
    return columns.stream()
        .map(this::identifier)
        .collect(Collectors.joining(",", "{\"columnIdentifiers\":[", "]}"));
  }

  private String identifier(Column column) {
    return "{\"tableIdentifier\":"
        + Messages.quoted(table.whole())
        + ",\"columnIdentifier\":"
        + column.toJson()
        + "}";
  }
}
