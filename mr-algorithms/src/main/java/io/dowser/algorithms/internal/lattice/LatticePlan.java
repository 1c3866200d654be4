package io.dowser.algorithms.internal.lattice;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.results.RuleSorter;
import io.dowser.algorithms.internal.search.Primitives;
import io.dowser.algorithms.internal.search.RuleCollector;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.avro.Candidate;
import io.dowser.avro.ClassCount;
import io.dowser.avro.Verdict;
import io.dowser.avro.internal.LatticeNode;
import io.dowser.job.JobSpec;
import io.dowser.primitives.refinement.CheckRefinement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * TANE, and FastOD, which also tests order compatibilities in each context.
 *
 * <pre>
 * level = the single columns
 * while the level is not empty:
 *   genEQClass(X) for each X of the level                         stage classes
 *   computeDependencies: X \ A -&gt; A if both have as many classes
 *   FastOD: checkRefinement of orders in the level below          stage orders
 *   prune
 *   generateNextLevel = join(level, level)
 * </pre>
 */
public final class LatticePlan implements Plan {
  public static final String LABELS = "labels";
  public static final String ORDERS = "orders";

  private final SearchSpace space;
  private final LogicalPlan plan;

  public LatticePlan(SearchSpace space, LogicalPlan plan) {
    this.space = space;
    this.plan = plan;
  }

  @Override
  public Next next(Step step) throws IOException {
    return new Climb(step).next();
  }

  /** One driver step. */
  private final class Climb {
    private final Step step;
    private final RuleSorter sorter;
    private final RuleCollector rules;
    private final Lattice lattice;
    private final LevelJobs jobs;

    Climb(Step step) throws IOException {
      this.step = step;
      this.sorter = step.newRuleSorter();
      this.rules = new RuleCollector(space, sorter);
      this.lattice = new Lattice(space, step.state(LatticeNode.class), rules);
      this.jobs = new LevelJobs(step, space.table(), lattice, plan);
    }

    Next next() throws IOException {
      return switch (step.lastStage()) {
        case Primitives.CLASSES -> {
          lattice.computeDependencies(step.read(ClassCount.class));
          yield checkOrders();
        }
        case ORDERS -> {
          lattice.computeOrders(CheckRefinement.failures(step.read(Verdict.class)));
          yield nextLevel();
        }
        default -> countClasses();
      };
    }

    private Next countClasses() throws IOException {
      return lattice.upperSets().isEmpty()
          ? checkOrders()
          : stage(Primitives.CLASSES, jobs.genEqClass());
    }

    private Next checkOrders() throws IOException {
      List<Candidate> candidates = lattice.orderCandidates();
      return candidates.isEmpty() ? nextLevel() : stage(ORDERS, jobs.checkRefinement(candidates));
    }

    private Next nextLevel() throws IOException {
      jobs.discardLowerLevel();
      lattice.prune();
      lattice.generateNextLevel();
      if (lattice.upperSets().isEmpty() && lattice.orderCandidates().isEmpty()) {
        rules.finish();
        return space.finish(step, sorter);
      }
      return jobs.needsLabels() ? stage(LABELS, jobs.labels()) : countClasses();
    }

    private Next stage(String name, JobSpec job) throws IOException {
      rules.finish();
      List<SpecificRecord> state = new ArrayList<>(lattice.toRecords());
      state.add(sorter.suspend());
      return Next.stage(name, job, state);
    }
  }
}
