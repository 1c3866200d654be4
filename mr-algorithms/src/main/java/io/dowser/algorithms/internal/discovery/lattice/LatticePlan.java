package io.dowser.algorithms.internal.discovery.lattice;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.discovery.RuleCollector;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.rule.file.RuleSorter;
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
      this.sorter = RuleSorter.of(step);
      this.rules = new RuleCollector(space, sorter);
      this.lattice = new Lattice(space, step.state(LatticeNode.class), rules);
      this.jobs = new LevelJobs(step, space.table(), lattice, plan);
    }

    Next next() throws IOException {
      return switch (step.lastStage()) {
        case CLASSES -> {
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
          : stage(Stage.CLASSES, jobs.genEqClass());
    }

    private Next checkOrders() throws IOException {
      List<Candidate> candidates = lattice.orderCandidates();
      return candidates.isEmpty()
          ? nextLevel()
          : stage(Stage.ORDERS, jobs.checkRefinement(candidates));
    }

    private Next nextLevel() throws IOException {
      jobs.discardLowerLevel();
      lattice.prune();
      lattice.generateNextLevel();
      if (lattice.upperSets().isEmpty() && lattice.orderCandidates().isEmpty()) {
        rules.finish();
        return space.finish(step, sorter);
      }
      return jobs.needsLabels() ? stage(Stage.LABELS, jobs.labels()) : countClasses();
    }

    private Next stage(Stage name, JobSpec job) throws IOException {
      rules.finish();
      List<SpecificRecord> state = new ArrayList<>(lattice.toRecords());
      state.add(sorter.suspend());
      return Next.stage(name, job, state);
    }
  }
}
