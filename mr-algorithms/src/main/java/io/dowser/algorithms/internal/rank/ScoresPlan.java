package io.dowser.algorithms.internal.rank;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.results.StoredRules;
import io.dowser.avro.Section;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.Ranking;
import io.dowser.internal.Messages;
import io.dowser.primitives.refinement.internal.Offenders;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Ranks what earlier parts have found. The driver streams the rules past a guess from the columns'
 * statistics, and one job counts the groups of the most promising.
 *
 * @param searches the parts whose rules make the complete list, in its order
 * @param nearSearches the parts that looked for near-rules
 */
public record ScoresPlan(Table table, Scope scope, List<String> searches, List<String> nearSearches)
    implements Plan {
  public static final String NAME = "ranking";

  @Override
  public Next next(Step step) throws IOException {
    Ranking ranking = Rankings.read(step.conf(), step.answer(TraitsPlan.NAME).orElseThrow());
    Chance chance = new Chance(table);
    Measurements measured = new Measurements(table, chance);
    Scorer scorer = new Scorer(table, ranking.getColumns(), chance, measured);
    Intake intake = new Intake(table, ranking.getColumns(), scorer, scope);
    List<Answer> complete = searches.stream().map(part -> step.answer(part).orElseThrow()).toList();
    for (Answer answer : complete) {
      StoredRules.forEach(step.conf(), answer, (rule, error, unranked) -> intake.add(rule, error));
    }
    for (String part : nearSearches) {
      StoredRules.forEach(
          step.conf(),
          step.answer(part).orElseThrow(),
          (rule, error, unranked) -> intake.addNear(rule, error));
    }
    Offenders duplicates = scope.isProfile() ? measured.duplicates() : new Offenders(0);
    // The first selection only asks for its measurements.
    new Selection(table, ranking.getColumns(), intake, scorer, measured, scope);
    Optional<Next> stage = measured.next(step);
    if (stage.isPresent()) {
      return stage.get();
    }
    ranking.setRules(
        new Selection(table, ranking.getColumns(), intake, scorer, measured, scope).rank());
    ranking.setFound(intake.counts());
    ranking.setDuplicates(duplicates.violations());
    ranking.setDuplicateExamples(Selection.examples(duplicates, Integer.MAX_VALUE));
    Answer all =
        new Answer(
            complete.stream().flatMap(answer -> answer.getFiles().stream()).toList(),
            table.names(),
            complete.stream().mapToLong(Answer::getRules).sum(),
            complete.get(0).getErrorBase(),
            null,
            null);
    tellWhatIsHidden(step, ranking, intake, all.getRules());
    return Rankings.done(step, all, ranking);
  }

  private void tellWhatIsHidden(Step step, Ranking ranking, Intake intake, long found) {
    if (scope.isProfile()) {
      return;
    }
    if (intake.restating() > 0) {
      step.notice(
          "--top leaves out "
              + Messages.count(intake.restating(), "DC")
              + " that fd, ucc or od state more plainly.");
    } else if (ranking.getRules().size() < Math.min(found, scope.kept())) {
      step.notice(
          "--top shows %s of %s. It leaves out those that restate a key, an equivalent column or other rules%s."
              .formatted(
                  Messages.digits(ranking.getRules().size()),
                  Messages.count(found, "rule"),
                  scope.shows(Section.ORDER) ? ", and plain FDs" : ""));
    }
  }
}
