package io.dowser.primitives.evidence;

import io.dowser.avro.EvidenceBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import io.dowser.primitives.join.JoinReducer;
import io.dowser.primitives.join.PairVisitor;
import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/**
 * Makes the evidence of the pairs of a join. Where the join is within the classes of several
 * columns, a pair counts only in the first column that it shares.
 */
public final class EvidenceReducer extends JoinReducer<EvidenceBlock> {
  private final Map<Integer, AllPairs> byColumn = new TreeMap<>();
  private EvidenceSpace space;
  private Meter meter;

  @Override
  protected void setup(Context context) throws IOException {
    space = GenEvSet.space(context);
    meter = Tasks.meter(context);
  }

  @Override
  protected PairVisitor visitor(int column) {
    return byColumn.computeIfAbsent(column, unused -> new AllPairs(space, meter));
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    EvidenceSets evidence = new EvidenceSets(space.words());
    byColumn.forEach((column, pairs) -> pairs.addTo(evidence, set -> differsBefore(set, column)));
    for (EvidenceBlock block : evidence.toBlocks()) {
      Tasks.emit(context, block);
    }
  }

  private boolean differsBefore(long[] evidence, int column) {
    long[] differences = new long[space.planeWords()];
    space.differences(evidence, 0, differences);
    return column <= 0 || BitSet.valueOf(differences).nextClearBit(0) >= column;
  }
}
