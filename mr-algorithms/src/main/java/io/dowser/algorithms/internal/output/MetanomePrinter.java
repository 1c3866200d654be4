package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.RuleScore;
import io.dowser.avro.Section;
import io.dowser.internal.Messages;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keys and FDs as in Metanome's result files. Those have no place for a profile's other rules. */
record MetanomePrinter(TableName table) implements RulePrinter {
  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    if (score != null
        && (score.getSection() == Section.NEAR_FD || score.getSection() == Section.NEAR_KEY)) {
      return;
    }
    rule.grouping().ifPresent(grouping -> append(grouping.side(), grouping.dependent(), out));
  }

  private void append(List<Column> side, @Nullable Column dependent, StringBuilder out) {
    if (dependent == null) {
      out.append("{\"type\":\"UniqueColumnCombination\",\"columnCombination\":")
          .append(combination(side));
    } else {
      out.append("{\"type\":\"FunctionalDependency\",\"determinant\":").append(combination(side));
      out.append(",\"dependant\":").append(identifier(dependent));
    }
    out.append("}\n");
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
