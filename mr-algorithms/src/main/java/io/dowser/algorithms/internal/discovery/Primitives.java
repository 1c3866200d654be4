package io.dowser.algorithms.internal.discovery;

import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.Candidate;
import io.dowser.avro.ColumnSet;
import io.dowser.job.JobSpec;
import io.dowser.primitives.eqclass.GenEqClass;
import io.dowser.primitives.join.Join;
import io.dowser.primitives.refinement.CheckRefinement;
import io.dowser.table.Table;
import java.util.List;
import java.util.stream.IntStream;

/** Picks the large-memory or the small-memory form of a primitive, as the step asks. */
public final class Primitives {

  private Primitives() {}

  public static JobSpec genEqClass(
      Step step, GenEqClass wanted, Table table, List<ColumnSet> sets) {
    return step.smallMemory() ? wanted.byGroupBy(table, sets) : wanted.fromData(table, sets);
  }

  /** Finds the large classes of each column, which a join within classes needs. */
  public static JobSpec largeClasses(Step step, Table table) {
    List<ColumnSet> columns =
        IntStream.range(0, table.columnCount())
            .mapToObj(column -> new ColumnSet(column, List.of(column)))
            .toList();
    return genEqClass(step, Join.largeClasses(table, step.resources()), table, columns);
  }

  public static JobSpec checkRefinement(
      Step step, CheckRefinement wanted, Table table, List<Candidate> candidates) {
    return step.smallMemory()
        ? wanted.byGroupBy(table, candidates)
        : wanted.fromData(table, candidates);
  }

  public static Join allPairs(Step step, Table table) {
    return step.smallMemory()
        ? Join.nestedLoop(table, step.resources())
        : Join.triangle(table, step.resources());
  }
}
