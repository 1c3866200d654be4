package io.dowser.algorithms.internal.discovery.hybrid;

import io.dowser.algorithms.internal.discovery.RuleSpace;
import io.dowser.algorithms.internal.discovery.UnitCosts;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.internal.GroupState;
import io.dowser.kernel.internal.Numbers;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.Join;
import io.dowser.primitives.join.JoinLayout;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * LDP2: splits the rows into random groups, and in each round joins one unused pair of groups for
 * each worker. It switches phase by cost: to whichever is expected to refute false candidates more
 * cheaply.
 */
final class GroupSampler implements Sampler {

  private static final double PRODUCTIVE_GAIN = 0.001;
  private static final int LEAST_GROUP_ROWS = 1024;

  private final Step step;
  private final RuleSpace space;
  private final GroupState state;
  private final double startNanos;

  GroupSampler(Step step, RuleSpace space) throws IOException {
    this.step = step;
    this.space = space;
    this.startNanos = 1e6 * step.jobStartMillis();
    this.state =
        step.state(GroupState.class).stream()
            .findFirst()
            .orElseGet(() -> new GroupState(groups(), 0L, 1.0));
  }

  @Override
  public Next sample(List<SpecificRecord> kept) {
    long end = Math.min(cells(), state.getUsed() + step.resources().workers());
    // The groups are random, so taking their pairs in any fixed order samples without replacement.

    List<Long> round = LongStream.range(state.getUsed(), end).map(this::cellAt).boxed().toList();
    state.setUsed(end);
    kept.add(state);
    Join pairs =
        Join.of(space.table(), JoinLayout.groupPairs(state.getGroups(), round), step.resources());
    return Next.stage(Stage.SAMPLE, GenEvSet.of(pairs, space.evidence()), kept);
  }

  @Override
  public EvidenceSets read(EvidenceSets known) throws IOException {
    EvidenceSets fresh = space.noEvidence();
    long pairs = 1;
    for (EvidenceBlock block : step.read(EvidenceBlock.class)) {
      Sampler.merge(block, known, fresh);
      pairs += Sampler.pairs(block);
    }
    state.setGain((double) fresh.size() / pairs);
    return fresh;
  }

  @Override
  public boolean isComplete() {
    return state.getUsed() == cells();
  }

  @Override
  public boolean isProductive() {
    return state.getGain() >= PRODUCTIVE_GAIN;
  }

  @Override
  public boolean continueDataDriven(long refuted, Outlook outlook) {
    long roundsLeft = Numbers.ceilDiv(cells() - state.getUsed(), step.resources().workers());
    boolean finishingIsCheaper =
        roundsLeft * roundNanos()
            <= outlook.levels() * startNanos + validationNanos(outlook.sides());
    return finishingIsCheaper || roundNanos() < validationNanos(Math.min(refuted, outlook.sides()));
  }

  @Override
  public boolean continueSchemaDriven(double failed, Outlook outlook) {
    return failed * validationNanos(outlook.nextSides()) <= roundNanos();
  }

  @Override
  public SpecificRecord state() {
    return state;
  }

  /**
   * A group is so large that joining two takes about half as long as starting the job, if that
   * fits.
   */
  private int groups() {
    long rows = Math.max(LEAST_GROUP_ROWS, (long) Math.sqrt(startNanos / 2 / pairNanos()));
    return JoinLayout.side(
        step.resources().workers(),
        space.table().rows(),
        Math.min(rows, Join.groupRows(space.table(), step.resources())));
  }

  private long cells() {
    return JoinLayout.cells(state.getGroups());
  }

  /**
   * Walks the triangle by its diagonals, so that each round has rows that the ones before it had
   * not.
   */
  private long cellAt(long turn) {
    long group = turn;
    int distance = 0;
    while (group >= state.getGroups() - distance) {
      group -= state.getGroups() - distance++;
    }
    return JoinLayout.cell((int) group, (int) group + distance);
  }

  private double pairNanos() {
    return UnitCosts.comparingPair(space.evidence().size());
  }

  private double roundNanos() {
    double groupRows = (double) space.table().rows() / state.getGroups();
    return startNanos + groupRows * groupRows * pairNanos();
  }

  private double validationNanos(long sides) {
    double perRow = UnitCosts.groupingRow(step.smallMemory());
    return perRow * sides * space.table().rows() / step.resources().workers();
  }
}
