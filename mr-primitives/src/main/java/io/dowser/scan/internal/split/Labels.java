package io.dowser.scan.internal.split;

import io.dowser.avro.internal.RowMarks;
import io.dowser.avro.internal.SplitRule;
import io.dowser.kernel.Packed;
import io.dowser.scan.internal.batch.StoredBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Names the rules that each row of a range offends, from marks that come window by window. */
final class Labels {
  private static final long IN_WINDOW = (1L << SplitJob.WINDOW_BITS) - 1;

  private final List<SplitRule> rules;
  private final Iterator<AvroValue<SpecificRecord>> records;
  private final boolean takesAll;
  private final Map<Integer, BitSet> byFinder = new HashMap<>();
  private final BitSet marked = new BitSet();

  /** The marks that were read last, if they are of a later window. */
  private long[] waiting = {};

  private int waitingFinder;

  Labels(List<SplitRule> rules, Iterator<AvroValue<SpecificRecord>> records) {
    this.rules = rules;
    this.records = records;
    takesAll = rules.stream().anyMatch(rule -> rule.getFinder() == null);
  }

  /** Returns a row's rules, or null if it has none. Ask for each row in turn. */
  @Nullable String of(long row) {
    int bit = (int) (row & IN_WINDOW);
    if (bit == 0) {
      load(row);
    }
    if (!takesAll && !marked.get(bit)) {
      return null;
    }
    StringJoiner labels = new StringJoiner("; ");
    for (SplitRule rule : rules) {
      BitSet own = byFinder.get(rule.getFinder());
      if (rule.getFinder() == null || (own != null && own.get(bit))) {
        labels.add(rule.getLabel());
      }
    }
    return labels.toString();
  }

  private void load(long first) {
    byFinder.clear();
    marked.clear();
    while (waiting.length == 0
        ? records.hasNext()
        : StoredBatch.rowOf(waiting[0]) <= first + IN_WINDOW) {
      if (waiting.length == 0) {
        RowMarks marks = (RowMarks) records.next().datum();
        waiting = Packed.longs(marks.getRows());
        waitingFinder = marks.getFinder();
      } else {
        BitSet own = byFinder.computeIfAbsent(waitingFinder, unused -> new BitSet());
        Arrays.stream(waiting).forEach(position -> own.set((int) (position & IN_WINDOW)));
        waiting = new long[0];
      }
    }
    byFinder.values().forEach(marked::or);
  }
}
