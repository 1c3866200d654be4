package io.dowser.primitives.evidence;

import io.dowser.avro.EvidenceBlock;
import io.dowser.job.Tasks;
import io.dowser.primitives.join.JoinCell;
import io.dowser.primitives.join.JoinReducer;
import io.dowser.primitives.join.PairVisitor;
import java.io.IOException;
import java.util.BitSet;

/**
 * Makes the evidence of the pairs of a join. Where the join is within the classes of several
 * columns, a pair counts only in the first column that it shares.
 */
public final class EvidenceReducer extends JoinReducer<EvidenceBlock> {
  private EvidenceSpace space;
  private EvidenceSets evidence;
  private AllPairs pairs;
  private int sharedColumn = JoinCell.ALL_ROWS;

  @Override
  protected void setup(Context context) throws IOException {
    space = GenEvSet.space(context);
    evidence = new EvidenceSets(space.words());
    pairs = new AllPairs(space, Tasks.meter(context));
  }

  @Override
  protected PairVisitor visitor(int column) {
    if (column != sharedColumn) {
      pairs.drainTo(evidence, this::sharesNoEarlierColumn);
      sharedColumn = column;
    }
    return pairs;
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    pairs.drainTo(evidence, this::sharesNoEarlierColumn);
    Tasks.emitAll(context, evidence.toBlocks());
  }

  private boolean sharesNoEarlierColumn(long[] set) {
    long[] differences = new long[space.planeWords()];
    space.differences(set, 0, differences);
    return sharedColumn <= 0 || BitSet.valueOf(differences).nextClearBit(0) >= sharedColumn;
  }
}
