package io.dowser.primitives.refinement;

import io.dowser.avro.PivotRequest;
import io.dowser.avro.PivotShare;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.Tally;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.List;

/**
 * Finds the evidence that refutes every false candidate whose first column is a given pivot.
 *
 * <p>A pair that breaks such a candidate lies in one class of the pivot. So the pass keeps a tree
 * of the left sides that are minimal among those that start at the pivot, tests it class by class,
 * and specialises it at each violation. Columns must be ordered with the most selective first: few
 * left sides then start at a column with large classes.
 */
public final class PivotPass {
  /** The pivot of the empty left side, whose one class is the whole table. */
  public static final int NO_PIVOT = -1;

  private final RowMatrix matrix;
  private final List<TargetGroup> groups;
  private final EvidenceSpace space;
  private final int maxSize;
  private final EvidenceSets seeds;
  private final int[] seedOrder;
  private final EvidenceSets found;
  private final Tally tally;
  private final ClassSplitter splitter = new ClassSplitter();

  /** Makes a pass over a table. The seeds are evidence that the driver has already. */
  public PivotPass(RowMatrix matrix, PivotRequest request, EvidenceSets seeds, Meter meter) {
    this.matrix = matrix;
    this.space = Targets.space(request.getTargets(), matrix.columns());
    this.groups = TargetGroup.of(request.getTargets(), space);
    this.maxSize = request.getMaxSize();
    this.seeds = seeds;
    this.seedOrder = space.fewestDifferencesFirst(seeds);
    this.found = new EvidenceSets(space.words());
    this.tally = new Tally(meter);
  }

  /** Returns the new evidence of all shares so far. */
  public EvidenceSets found() {
    return found;
  }

  public void run(PivotShare share) {
    Classes classes = null;
    for (TargetGroup group : groups) {
      CandidateTree tree = seededTree(group, share.getPivot());
      if (!tree.isEmpty()) {
        classes = classes == null ? classes(share) : classes;
        settle(tree, classes);
      }
    }
    tally.flush();
  }

  private CandidateTree seededTree(TargetGroup group, int pivot) {
    CandidateTree tree = new CandidateTree(group, pivot + 1, pivot == NO_PIVOT ? 0 : maxSize - 1);
    tree.add(new int[0], group.all() & ~(pivot == NO_PIVOT ? 0 : group.naming(pivot)));
    long[] differences = new long[space.planeWords()];
    for (int i = 0; i < seedOrder.length && !tree.isEmpty(); i++) {
      int offset = seedOrder[i] * space.words();
      space.differences(seeds.sets(), offset, differences);
      if (pivot == NO_PIVOT || !Bits.has(differences, pivot)) {
        tree.specialise(seeds.sets(), offset);
        tally.add(space.size());
      }
    }
    return tree;
  }

  private Classes classes(PivotShare share) {
    if (share.getPivot() == NO_PIVOT) {
      return Classes.whole(matrix.rows());
    }
    int[] rows = new int[matrix.rows()];
    int size = 0;
    for (int row = 0; row < rows.length; row++) {
      rows[size] = row;
      int code = matrix.code(row, share.getPivot());
      size += Numbers.bucket(code, share.getShares()) == share.getShare() ? 1 : 0;
    }
    Classes classes = new Classes();
    splitter.split(matrix, share.getPivot(), rows, 0, size, classes);
    tally.add(rows.length);
    return classes;
  }

  private void settle(CandidateTree tree, Classes classes) {
    TreeWalk walk =
        new TreeWalk(
            matrix,
            tree,
            (first, second, evidence) -> {
              found.add(evidence, 1);
              tree.specialise(evidence, 0);
            },
            tally);
    for (int i = 0; i < classes.count() && !tree.isEmpty(); i++) {
      walk.settle(classes.rows(), classes.start(i), classes.end(i));
    }
  }
}
