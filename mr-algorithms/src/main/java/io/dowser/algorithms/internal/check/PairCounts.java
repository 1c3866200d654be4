package io.dowser.algorithms.internal.check;

import io.dowser.avro.Clause;
import io.dowser.avro.Term;
import io.dowser.job.JobSpec;
import io.dowser.primitives.refinement.CountViolations;
import io.dowser.primitives.refinement.Offenders;
import io.dowser.table.Table;
import java.util.ArrayList;
import java.util.List;

/** Counts the ordered pairs of rows that break ODs and DCs. */
final class PairCounts extends Recount<Clause> {
  static final String PAIRS = "pairs";
  static final String BY_TRIANGLE = "pairs-by-triangle";

  private final List<Clause> clauses = new ArrayList<>();

  PairCounts(Table table, int offenders) {
    super(PAIRS, BY_TRIANGLE, table, offenders);
  }

  /**
   * Asks for the pairs that meet any of a rule's clauses, as {@link DeletionCounts} asks for rows.
   */
  Offenders of(List<List<Term>> alternatives) {
    int rule = clauses.size();
    alternatives.forEach(terms -> clauses.add(new Clause(rule, terms)));
    return alternatives.isEmpty() ? new Offenders(0) : total(rule, null);
  }

  @Override
  List<Clause> work() {
    return clauses;
  }

  @Override
  int rule(Clause clause) {
    return clause.getRule();
  }

  @Override
  int column(Clause clause) {
    return CountViolations.firstEquality(clause);
  }

  @Override
  JobSpec first(CountViolations count, List<Clause> work, boolean smallMemory) {
    return smallMemory ? count.pairsByFirstEquality(work) : count.pairsFromData(work);
  }

  @Override
  JobSpec second(CountViolations count, List<Clause> work) {
    return count.pairsByTriangle(work);
  }
}
