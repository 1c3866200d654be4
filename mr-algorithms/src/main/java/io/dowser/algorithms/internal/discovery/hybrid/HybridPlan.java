package io.dowser.algorithms.internal.discovery.hybrid;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.discovery.Primitives;
import io.dowser.algorithms.internal.discovery.RuleCollector;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.rule.file.RuleSorter;
import io.dowser.avro.Candidate;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.Verdict;
import io.dowser.avro.internal.CandidateBlock;
import io.dowser.avro.internal.HybridState;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.refinement.CheckRefinement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;

/**
 * HyFD and HyUCC, which differ only in their targets.
 *
 * <pre>
 * until every level of the tree is validated:
 *   do:  evidence = genEVSet(join(sample))                stage sample
 *        tree = setCover(evidence)
 *   while continueDataDriven
 *   do:  witnesses = checkRefinement(next level)          stage validate
 *        tree = setCover(witnesses)
 *   while continueSchemaDriven
 * </pre>
 */
public final class HybridPlan implements Plan {
  private final SearchSpace space;
  private final LogicalPlan plan;

  public HybridPlan(SearchSpace space, LogicalPlan plan) {
    this.space = space;
    this.plan = plan;
  }

  @Override
  public Next next(Step step) throws IOException {
    PrefixTree tree = new PrefixTree(space, step.state(CandidateBlock.class));
    Sampler sampler = Samplers.of(plan, step, space);
    EvidenceSets known = space.noEvidence();
    step.state(EvidenceBlock.class).forEach(known::add);
    int level =
        step.state(HybridState.class).stream()
            .mapToInt(HybridState::getLevel)
            .findFirst()
            .orElse(0);

    Predicate<Sampler.Outlook> samplesNext = outlook -> true;
    if (step.lastStage() == Stage.SAMPLE) {
      long refuted = tree.specialise(sampler.read(known));
      samplesNext = outlook -> sampler.continueDataDriven(refuted, outlook);
    } else if (step.lastStage() == Stage.VALIDATE) {
      double failed = failedShare(step.read(Verdict.class));
      EvidenceSets witnesses = space.noEvidence();
      step.read(EvidenceBlock.class).forEach(block -> Sampler.merge(block, known, witnesses));
      tree.specialise(witnesses);
      samplesNext = outlook -> !sampler.continueSchemaDriven(failed, outlook);
    }

    SortedMap<Integer, List<Candidate>> levels = tree.levels(level);
    if (levels.isEmpty() || sampler.isComplete()) {
      RuleSorter rules = RuleSorter.of(step);
      tree.report(new RuleCollector(space, rules));
      return space.finish(step, rules);
    }
    List<Candidate> nextLevel = requireNonNull(levels.get(levels.firstKey()));
    List<SpecificRecord> state = new ArrayList<>(tree.toRecords());
    state.addAll(known.toBlocks());
    if (samplesNext.test(
        new Sampler.Outlook(
            levels.values().stream().mapToLong(List::size).sum(),
            levels.size(),
            nextLevel.size()))) {
      state.add(new HybridState(level));
      return sampler.sample(state);
    }
    state.addAll(List.of(new HybridState(levels.firstKey() + 1), sampler.state()));
    CheckRefinement check =
        CheckRefinement.verdictsWithEvidence(space.evidence(), step.resources());
    return Next.stage(
        Stage.VALIDATE, Primitives.checkRefinement(step, check, space.table(), nextLevel), state);
  }

  private static double failedShare(List<Verdict> verdicts) {
    return CheckRefinement.failures(verdicts).size()
        / (double) Math.max(1, verdicts.stream().map(Verdict::getCandidate).distinct().count());
  }
}
