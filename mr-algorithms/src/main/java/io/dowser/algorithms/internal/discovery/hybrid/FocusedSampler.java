package io.dowser.algorithms.internal.discovery.hybrid;

import io.dowser.algorithms.internal.discovery.Primitives;
import io.dowser.algorithms.internal.discovery.RuleSpace;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.ClassCount;
import io.dowser.avro.Window;
import io.dowser.avro.WindowEvidence;
import io.dowser.avro.internal.ColumnFocus;
import io.dowser.avro.internal.FocusState;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.Join;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * LDP1: pairs rows at growing distances within the classes of the columns that yield the most new
 * evidence. Starting a job is expensive, so a round takes every column above the threshold, at
 * several distances.
 */
final class FocusedSampler implements Sampler {
  private static final double FIRST_THRESHOLD = 0.01;

  /** Validation gives way to sampling when more than this share of a level fails. */
  private static final double TOLERATED_FAILURES = 0.01;

  private static final int MOST_DISTANCES = 16;

  private final Step step;
  private final RuleSpace space;
  private final FocusState state;

  FocusedSampler(Step step, RuleSpace space) throws IOException {
    this.step = step;
    this.space = space;
    this.state =
        step.state(FocusState.class).stream().findFirst().orElseGet(() -> initial(space.table()));
    if (step.lastStage() == Stage.CLASSES) {
      state.setCounts(
          step.read(ClassCount.class).stream()
              .filter(count -> !count.getLarge().isEmpty())
              .toList());
    }
  }

  @Override
  public Next sample(List<SpecificRecord> kept) {
    kept.add(state);
    if (step.outputs(Stage.CLASSES).isEmpty()) {
      return Next.stage(Stage.CLASSES, Primitives.largeClasses(step, space.table()), kept);
    }
    List<Window> windows = due().stream().map(ColumnFocus::getWindow).toList();
    return Next.stage(
        Stage.SAMPLE,
        GenEvSet.windows(
            space.table(), windows, state.getCounts(), space.evidence(), step.resources()),
        kept);
  }

  @Override
  public EvidenceSets read(EvidenceSets known) throws IOException {
    EvidenceSets fresh = space.noEvidence();
    long[] pairs = new long[space.table().columnCount()];
    long[] gained = new long[pairs.length];
    for (WindowEvidence found : step.read(WindowEvidence.class)) {
      int before = fresh.size();
      Sampler.merge(found.getEvidence(), known, fresh);
      pairs[found.getColumn()] += Sampler.pairs(found.getEvidence());
      gained[found.getColumn()] += fresh.size() - before;
    }
    List<ColumnFocus> columns = new ArrayList<>(state.getColumns());
    for (ColumnFocus focus : due()) {
      int column = focus.getWindow().getColumn();
      int reached = focus.getWindow().getFarthest();
      columns.remove(focus);
      if (pairs[column] > 0) {
        columns.add(
            new ColumnFocus(
                new Window(column, reached + 1, reached + Math.min(reached, MOST_DISTANCES)),
                (double) gained[column] / pairs[column]));
      }
    }
    state.setColumns(columns);
    return fresh;
  }

  /** Windows miss pairs in a class that was taken in pieces, so they never prove anything. */
  @Override
  public boolean isComplete() {
    return false;
  }

  @Override
  public boolean isProductive() {
    return state.getColumns().stream().anyMatch(column -> column.getGain() >= state.getThreshold());
  }

  @Override
  public boolean continueDataDriven(long refuted, Outlook outlook) {
    return isProductive();
  }

  @Override
  public boolean continueSchemaDriven(double failed, Outlook outlook) {
    if (failed <= TOLERATED_FAILURES || state.getColumns().isEmpty()) {
      return true;
    }
    state.setThreshold(state.getThreshold() / 2);
    return false;
  }

  @Override
  public SpecificRecord state() {
    return state;
  }

  /** Returns the columns whose gain reaches the threshold, or else the best. */
  private List<ColumnFocus> due() {
    return isProductive()
        ? state.getColumns().stream()
            .filter(column -> column.getGain() >= state.getThreshold())
            .toList()
        : state.getColumns().stream().max(Comparator.comparingDouble(ColumnFocus::getGain)).stream()
            .toList();
  }

  private static FocusState initial(Table table) {
    return new FocusState(
        FIRST_THRESHOLD,
        Join.columnsWithClasses(table).stream()
            .map(column -> new ColumnFocus(new Window(column, 1, 1), 1.0))
            .toList(),
        List.of());
  }
}
