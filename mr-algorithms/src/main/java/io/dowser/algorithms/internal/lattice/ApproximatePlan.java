package io.dowser.algorithms.internal.lattice;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.results.RuleSorter;
import io.dowser.algorithms.internal.search.RuleCollector;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.avro.Candidate;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.CountRequest;
import io.dowser.avro.TargetKind;
import io.dowser.avro.ViolationCount;
import io.dowser.avro.internal.ApproximateNode;
import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.refinement.CountViolations;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/**
 * TANE for FDs and keys that hold but for a share of the rows. It climbs the left sides level by
 * level, and counts for each the rows to delete. It has no key pruning: where X is nearly a key, a
 * subset of X and another column can still be a minimal left side.
 *
 * <pre>
 * level = the empty set, with every target open
 * while the level is not empty:
 *   count the violations of each set's open targets                  stage deletions
 *   report and close the targets that have few enough
 *   level = the larger sets, each with the targets that all its subsets have open
 * </pre>
 */
public final class ApproximatePlan implements Plan {
  public static final String DELETIONS = "deletions";

  private final SearchSpace space;

  public ApproximatePlan(SearchSpace space) {
    this.space = space;
  }

  @Override
  public Next next(Step step) throws IOException {
    RuleSorter sorter = step.newRuleSorter();
    Map<List<Integer>, BitSet> level = new LinkedHashMap<>();
    if (step.lastStage().equals(Step.START)) {
      level.put(List.of(), BitSet.valueOf(Bits.all(space.targets().size())));
    } else {
      level = nextLevel(step, new RuleCollector(space, sorter));
    }
    if (level.isEmpty()) {
      return space.finish(step, sorter);
    }
    List<SpecificRecord> state = new ArrayList<>(List.of(sorter.suspend()));
    List<Candidate> candidates = new ArrayList<>();
    level.forEach(
        (columns, open) -> {
          ColumnSet side = new ColumnSet(candidates.size(), columns);
          state.add(new ApproximateNode(side, ByteBuffer.wrap(open.toByteArray())));
          candidates.add(
              new Candidate(side, open.stream().mapToObj(space.targets()::get).toList()));
        });
    CountViolations count =
        new CountViolations(
            space.table(), new CountRequest(space.tolerance().violations(), 0), step.resources());
    return Next.stage(
        DELETIONS,
        step.smallMemory()
            ? count.deletionsByGroupBy(candidates)
            : count.deletionsFromData(candidates),
        state);
  }

  private Map<List<Integer>, BitSet> nextLevel(Step step, RuleCollector rules) throws IOException {
    Map<List<Integer>, Long> violations = new HashMap<>();
    // A column's FD is the target of the same number, and a key is the only target.
    step.read(ViolationCount.class)
        .forEach(
            count ->
                violations.merge(
                    List.of(count.getRule(), Math.max(0, count.getTarget().getLeft())),
                    count.getViolations(),
                    Long::sum));
    Map<List<Integer>, BitSet> lower = new LinkedHashMap<>();
    for (ApproximateNode node : step.state(ApproximateNode.class)) {
      List<Integer> columns = List.copyOf(node.getSet().getColumns());
      BitSet open = BitSet.valueOf(node.getOpen());
      for (int target : open.stream().toArray()) {
        long count = violations.getOrDefault(List.of(node.getSet().getId(), target), 0L);
        if (count <= space.tolerance().violations()) {
          rules.accept(target, Lists.toInts(columns), columns.size(), count);
          open.clear(target);
        }
      }
      if (!open.isEmpty() && columns.size() < space.maxSize()) {
        lower.put(columns, open);
      }
    }
    rules.finish();
    return supersets(lower);
  }

  private Map<List<Integer>, BitSet> supersets(Map<List<Integer>, BitSet> lower) {
    boolean targetsAreColumns = space.targets().get(0).getKind() == TargetKind.CONSTANT;
    Map<List<Integer>, BitSet> upper = new LinkedHashMap<>();
    lower.forEach(
        (set, inherited) -> {
          for (int column = set.isEmpty() ? 0 : set.get(set.size() - 1) + 1;
              column < space.columns();
              column++) {
            List<Integer> union = new ArrayList<>(set);
            union.add(column);
            BitSet open = (BitSet) inherited.clone();
            if (targetsAreColumns) {
              open.clear(column);
            }
            for (int dropped = 0; dropped < set.size() && !open.isEmpty(); dropped++) {
              open.and(lower.getOrDefault(Lattice.without(union, dropped), new BitSet()));
            }
            if (!open.isEmpty()) {
              upper.put(union, open);
            }
          }
        });
    return upper;
  }
}
