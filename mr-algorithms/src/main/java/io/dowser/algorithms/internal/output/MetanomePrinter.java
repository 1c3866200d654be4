package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.RuleScore;
import io.dowser.avro.Section;
import io.dowser.internal.JsonWriter;
import java.util.List;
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
    JsonWriter json =
        new JsonWriter()
            .begin()
            .put("type", dependent == null ? "UniqueColumnCombination" : "FunctionalDependency");
    json.name(dependent == null ? "columnCombination" : "determinant")
        .begin()
        .putList("columnIdentifiers", side, column -> identify(column, json))
        .end();
    if (dependent != null) {
      identify(dependent, json.name("dependant"));
    }
    out.append(json.end().line());
  }

  private void identify(Column column, JsonWriter json) {
    json.begin().put("tableIdentifier", table.whole()).put("columnIdentifier", column.name()).end();
  }
}
