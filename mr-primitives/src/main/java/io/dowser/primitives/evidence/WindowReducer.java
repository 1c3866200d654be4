package io.dowser.primitives.evidence;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.Window;
import io.dowser.avro.WindowEvidence;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.join.BucketReducer;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Makes the evidence of a window join, and keeps each column's apart, so that its yield can be
 * told.
 */
public final class WindowReducer extends BucketReducer<WindowEvidence> {
  static final String WINDOWS = "windows";

  private final Map<Integer, Window> windows = new HashMap<>();
  private final Map<Integer, EvidenceSets> found = new TreeMap<>();
  private EvidenceSpace space;
  private Meter meter;

  @Override
  protected void setup(Context context) throws IOException {
    space = GenEvSet.space(context);
    meter = Tasks.meter(context);
    Tasks.broadcast(context, WINDOWS, Window.class)
        .forEach(window -> windows.put(window.getColumn(), window));
  }

  @Override
  protected void take(RowMatrix rows, int column, boolean cut) {
    EvidenceSets evidence =
        found.computeIfAbsent(column, unused -> new EvidenceSets(space.words()));
    new Neighbours(rows, space, meter).compare(requireNonNull(windows.get(column)), evidence);
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    for (Map.Entry<Integer, EvidenceSets> column : found.entrySet()) {
      for (EvidenceBlock block : column.getValue().toBlocks()) {
        Tasks.emit(context, new WindowEvidence(column.getKey(), block));
      }
    }
  }
}
