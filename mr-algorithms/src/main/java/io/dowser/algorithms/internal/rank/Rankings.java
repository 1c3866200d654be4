package io.dowser.algorithms.internal.rank;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.results.RuleVisitor;
import io.dowser.algorithms.internal.rules.RuleParser;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.RankedRule;
import io.dowser.avro.internal.Ranking;
import io.dowser.job.RecordFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Keeps a {@link Ranking} in a file that an {@link Answer} names. */
public final class Rankings {
  private Rankings() {}

  public static Ranking read(Configuration conf, Answer answer) throws IOException {
    return RecordFiles.read(conf, List.of(new Path(answer.getRanking())), Ranking.class).get(0);
  }

  /** Streams the rules that are printed. */
  public static void forEachPrinted(Ranking ranking, RuleVisitor visitor) throws IOException {
    for (RankedRule rule : ranking.getRules()) {
      if (rule.getPrinted()) {
        visitor.visit(RuleParser.parse(rule.getRule()), rule.getError(), rule.getScore());
      }
    }
  }

  /** Ends a part with an answer's rules and a new ranking. */
  static Next done(Step step, Answer rules, Ranking ranking) throws IOException {
    Path file = new Path(step.folder(), "ranking.avro");
    RecordFiles.write(step.conf(), file, List.of(ranking));
    return new Next.Done(Answer.newBuilder(rules).setRanking(file.toString()).build());
  }
}
