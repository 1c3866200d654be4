package io.dowser.algorithms.internal.export;

import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.results.RuleJson;
import io.dowser.avro.RuleScore;
import io.dowser.internal.Messages;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One JSON object a line. */
record JsonPrinter(boolean approximate) implements RulePrinter {
  @Override
  public void append(Dependency rule, double error, @Nullable RuleScore score, StringBuilder out) {
    RuleJson.appendFields(rule, out);
    if (approximate || error > 0) {
      out.append(",\"error\":").append(RuleJson.number(error));
    }
    if (score != null) {
      out.append(",\"section\":\"")
          .append(CsvPrinter.name(score.getSection()))
          .append("\",\"rank\":")
          .append(score.getRank());
      out.append(",\"score\":").append(RuleJson.number(score.getScore()));
      out.append(",\"expected\":").append(RuleJson.number(score.getExpected()));
      out.append(",\"mayBeChance\":").append(score.getMayBeChance());
      out.append(
          score.getRedundantRows() == null ? "" : ",\"redundantRows\":" + score.getRedundantRows());
      out.append(score.getMu() == null ? "" : ",\"mu\":" + RuleJson.number(score.getMu()));
      if (rule instanceof Dependency.Ucc) {
        out.append(
            score.getFlaws().stream()
                .map(Messages::quoted)
                .collect(Collectors.joining(",", ",\"flaws\":[", "]")));
      }
    }
    out.append("}\n");
  }
}
