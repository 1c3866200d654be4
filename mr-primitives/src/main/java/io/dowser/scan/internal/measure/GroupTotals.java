package io.dowser.scan.internal.measure;

import io.dowser.avro.internal.ExpressionNode;
import io.dowser.kernel.internal.Bytes;
import io.dowser.scan.internal.batch.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.DataOutputBuffer;

/** The {@link Total}s of some groups, by the groups' numbers. */
final class GroupTotals {
  private final List<ExpressionNode> aggregates;
  private final List<Total[]> groups = new ArrayList<>();
  private final DataOutputBuffer out = new DataOutputBuffer();
  private final DataInputBuffer in = new DataInputBuffer();
  private long textBytes;

  GroupTotals(List<ExpressionNode> aggregates) {
    this.aggregates = aggregates;
  }

  /**
   * Returns a group's total for each aggregate. A number that is one past the last adds a group.
   */
  Total[] of(int group) {
    if (group == groups.size()) {
      Total[] totals = new Total[aggregates.size()];
      Arrays.setAll(totals, index -> new Total(aggregates.get(index).getOperation()));
      groups.add(totals);
    }
    return groups.get(group);
  }

  void add(int group, int aggregate, Values values, int index) {
    Total total = groups.get(group)[aggregate];
    textBytes -= total.textBytes();
    total.add(values, index);
    textBytes += total.textBytes();
  }

  byte[] write(int group) throws IOException {
    out.reset();
    for (Total total : of(group)) {
      total.write(out);
    }
    return Arrays.copyOf(out.getData(), out.getLength());
  }

  void merge(int group, ByteBuffer written) throws IOException {
    in.reset(Bytes.copyOf(written), written.remaining());
    for (Total total : of(group)) {
      textBytes -= total.textBytes();
      total.merge(in);
      textBytes += total.textBytes();
    }
  }

  /** Returns about how much memory they take. */
  long bytes() {
    return textBytes + (long) groups.size() * (aggregates.size() + 1) * Total.BYTES;
  }

  void clear() {
    groups.clear();
    textBytes = 0;
  }
}
