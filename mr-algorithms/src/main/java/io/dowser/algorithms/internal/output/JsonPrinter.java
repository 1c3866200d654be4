package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.avro.RuleScore;
import io.dowser.internal.Messages;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One JSON object a line. */
record JsonPrinter(boolean approximate) implements RulePrinter {
  @Override
  public void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out) {
    rule.appendJson(out);
    if (approximate || error > 0) {
      out.append(",\"error\":").append(Spelling.number(error));
    }
    if (score != null) {
      out.append(",\"section\":\"")
          .append(CsvPrinter.name(score.getSection()))
          .append("\",\"rank\":")
          .append(score.getRank());
      out.append(",\"score\":").append(Spelling.number(score.getScore()));
      out.append(",\"expected\":").append(Spelling.number(score.getExpected()));
      out.append(",\"mayBeChance\":").append(score.getMayBeChance());
      out.append(
          score.getRedundantRows() == null ? "" : ",\"redundantRows\":" + score.getRedundantRows());
      out.append(score.getMu() == null ? "" : ",\"mu\":" + Spelling.number(score.getMu()));
      if (rule.isKey()) {
        out.append(
            score.getFlaws().stream()
                .map(Messages::quoted)
                .collect(Collectors.joining(",", ",\"flaws\":[", "]")));
      }
    }
    out.append("}\n");
  }
}
