package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.RuleScore;
import io.dowser.internal.JsonWriter;
import org.jspecify.annotations.Nullable;

/** One JSON object a line. */
record JsonPrinter(boolean approximate) implements RulePrinter {
  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    JsonWriter json =
        rule.beginJson(new JsonWriter())
            .put("error", approximate || error > 0 ? (Object) error : null);
    if (score != null) {
      json.put("section", CsvPrinter.name(score.getSection()))
          .put("rank", score.getRank())
          .put("score", score.getScore())
          .put("expected", score.getExpected())
          .put("mayBeChance", score.getMayBeChance())
          .put("redundantRows", score.getRedundantRows())
          .put("mu", score.getMu());
      if (rule.isKey()) {
        json.put("flaws", score.getFlaws());
      }
    }
    out.append(json.end().line());
  }
}
