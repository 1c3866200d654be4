package io.dowser.algorithms.internal.discovery.lattice;

import io.dowser.RunException;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.discovery.Primitives;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.Candidate;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.ColumnType;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.RowBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.primitives.eqclass.GenEqClass;
import io.dowser.primitives.refinement.CheckRefinement;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * Where a level's classes come from, which is all that the four plans differ in.
 *
 * <p>LDP2 makes them from the data and keeps counts. LDP1 stores each level's partitions and
 * intersects them: whole, through the triangle join; or with small memory lined up as columns of
 * labels.
 */
final class LevelJobs {
  private final Step step;
  private final Table table;
  private final Lattice lattice;
  private final boolean storesPartitions;

  LevelJobs(Step step, Table table, Lattice lattice, LogicalPlan plan) {
    this.step = step;
    this.table = table;
    this.lattice = lattice;
    this.storesPartitions = plan == LogicalPlan.LDP1;
    if (storesPartitions && table.rows() >= Integer.MAX_VALUE) {
      throw new RunException("--plan ldp1 takes up to 2^31 - 2 rows. Give --plan ldp2.");
    }
  }

  /** Tells whether the lower level must be lined up before the other two jobs. */
  boolean needsLabels() {
    return storesPartitions && step.smallMemory();
  }

  JobSpec labels() throws IOException {
    return GenEqClass.members(step.resources())
        .labels(table, partitions(), lattice.lowerSets().stream().map(ColumnSet::getId).toList());
  }

  JobSpec genEqClass() throws IOException {
    GenEqClass wanted =
        storesPartitions
            ? GenEqClass.members(step.resources())
            : GenEqClass.counts(step.resources());
    if (usesData()) {
      return Primitives.genEqClass(step, wanted, table, lattice.upperSets());
    }
    if (!needsLabels()) {
      return wanted.byIntersection(
          table, partitions(), step.bytes(partitions()), lattice.intersections());
    }
    Map<Integer, Integer> label = labelColumns();
    return wanted.byGroupBy(
        labelTable(),
        lattice.intersections().stream()
            .map(
                pair ->
                    new ColumnSet(
                        pair.getId(),
                        List.of(label.get(pair.getFirst()), label.get(pair.getSecond()))))
            .toList());
  }

  JobSpec checkRefinement(List<Candidate> candidates) throws IOException {
    CheckRefinement wanted = CheckRefinement.verdicts(step.resources());
    if (usesData()) {
      return Primitives.checkRefinement(step, wanted, table, candidates);
    }
    if (!needsLabels()) {
      return CheckRefinement.onPartitions(table, partitions(), candidates, step.resources());
    }
    Map<Integer, Integer> label = labelColumns();
    return wanted.byGroupBy(
        labelTable(),
        candidates.stream()
            .map(
                each ->
                    new Candidate(
                        new ColumnSet(
                            each.getSide().getId(), List.of(label.get(each.getSide().getId()))),
                        each.getTargets()))
            .toList());
  }

  /** Has the lower level's files deleted, as the search moves up from it. */
  void discardLowerLevel() throws IOException {
    if (!usesData()) {
      step.discard(partitions());
      step.discard(step.files(Stage.LABELS, RowBlock.class));
    }
  }

  private boolean usesData() {
    return !storesPartitions || lattice.lowerSize() == 0;
  }

  /** Each level has had one genEQClass stage. */
  private List<Path> partitions() throws IOException {
    return RecordFiles.list(
        step.conf(),
        step.outputs(Stage.CLASSES).get(lattice.lowerSize() - 1),
        EquivalenceClasses.class);
  }

  private Map<Integer, Integer> labelColumns() {
    Map<Integer, Integer> columns = new HashMap<>();
    lattice
        .lowerSets()
        .forEach(set -> columns.put(set.getId(), table.columnCount() + columns.size()));
    return columns;
  }

  private Table labelTable() throws IOException {
    List<ColumnDescription> columns = new ArrayList<>();
    IntStream.range(0, table.columnCount()).mapToObj(table::column).forEach(columns::add);
    lattice
        .lowerSets()
        .forEach(
            set ->
                columns.add(
                    new ColumnDescription(
                        set.getColumns().toString(), ColumnType.NUMBER, 0, 0L, 0L, List.of())));
    Path labels = step.outputs(Stage.LABELS).get(lattice.lowerSize() - 1);
    return step.derive(
        table, columns, RecordFiles.list(step.conf(), labels, RowBlock.class), List.of());
  }
}
