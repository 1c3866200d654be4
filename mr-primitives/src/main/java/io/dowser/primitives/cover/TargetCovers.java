package io.dowser.primitives.cover;

import io.dowser.avro.Target;
import io.dowser.kernel.internal.Bits;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.refinement.Targets;
import java.util.List;

/**
 * The left sides of some targets as a cover problem. A left side holds if, for each pair of rows
 * that violates the target, it has a column on which the two differ.
 */
public final class TargetCovers implements CoverProblem {
  private final List<Target> targets;
  private final EvidenceSpace space;
  private final CoverLimits limits;

  /** The evidence, that of the most similar rows first. */
  private final long[] sorted;

  /**
   * Makes the problem for a table of at least two rows and no constant column. The evidence then
   * need not refute an FD or a key with an empty left side.
   */
  public TargetCovers(
      List<Target> targets, EvidenceSpace space, EvidenceSets evidence, int maxSize) {
    this.targets = targets;
    this.space = space;
    this.limits = CoverLimits.ofSize(space.size(), maxSize);
    int words = space.words();
    this.sorted = new long[evidence.size() * words];
    int[] order = space.fewestDifferencesFirst(evidence);
    for (int i = 0; i < order.length; i++) {
      System.arraycopy(evidence.sets(), order[i] * words, sorted, i * words, words);
    }
  }

  @Override
  public int targets() {
    return targets.size();
  }

  @Override
  public Edges edges(int index) {
    Target target = targets.get(index);
    long[] allowed = Bits.all(space.size());
    for (int column : new int[] {target.getLeft(), target.getRight()}) {
      if (column >= 0) {
        Bits.remove(allowed, column);
      }
    }
    // A shallow search reads each edge only a few times, so thinning them out would not pay.
    int effort = 1 << (3 * Math.min(limits.maxSize(), 4));
    Edges edges = new Edges(space.size());
    long[] edge = new long[allowed.length];
    for (int offset = 0; offset < sorted.length; offset += space.words()) {
      if (Targets.isViolated(target, space, sorted, offset)) {
        space.differences(sorted, offset, edge);
        for (int word = 0; word < edge.length; word++) {
          edge[word] &= allowed[word];
        }
        edges.addIfMinimal(edge, effort);
      }
    }
    if (!Targets.isOrder(target)) {
      edges.addIfMinimal(allowed, effort);
    }
    return edges;
  }

  @Override
  public CoverLimits limits() {
    return limits;
  }
}
