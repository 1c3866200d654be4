package io.dowser.algorithms.internal.counting;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Measures;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.internal.JsonWriter;
import java.util.List;
import java.util.Optional;

/** Stands in for a rule that names missing columns. Only the table's rows are counted for it. */
record UntestedRule(Rule rule, List<String> missing) implements Rule, Measurement {
  @Override
  public Dependency dependency() {
    return rule.dependency();
  }

  @Override
  public Kind kind() {
    return rule.kind();
  }

  @Override
  public Optional<String> name() {
    return rule.name();
  }

  @Override
  public boolean warns() {
    return rule.warns();
  }

  @Override
  public List<Column> columns() {
    return List.of();
  }

  @Override
  public void writeFields(JsonWriter json) {
    rule.writeFields(json);
  }

  @Override
  public String sentence() {
    return rule.sentence();
  }

  @Override
  public List<String> queries(Sql sql) {
    return rule.queries(sql);
  }

  @Override
  public Measurement measurement() {
    return this;
  }

  @Override
  public void start(Measures measures) {
    measures.rows();
  }

  @Override
  public boolean isAboutRows() {
    return rule.measurement().isAboutRows();
  }
}
