package io.dowser.scan.internal.split;

import io.dowser.avro.internal.RowMarks;
import io.dowser.avro.internal.SplitRule;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.RowMarker;
import io.dowser.scan.internal.batch.StoredBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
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

  /** For each row of the window, the ill-typed ones that are still to come before it. */
  private long[] illTyped = {};

  private long row;
  private long windowEnd;

  /** The marks that were read last, if they are of a later window. */
  private long[] waiting = {};

  private int waitingFinder;

  Labels(List<SplitRule> rules, Iterator<AvroValue<SpecificRecord>> records) {
    this.rules = rules;
    this.records = records;
    takesAll = rules.stream().anyMatch(rule -> rule.getFinder() == null);
  }

  /** Returns the rules of the next row, or null if it has none. */
  @Nullable String next() {
    if (row == windowEnd) {
      load();
    }
    int bit = (int) (row & IN_WINDOW);
    if (illTyped.length > 0 && illTyped[bit] > 0) {
      illTyped[bit]--;
      return join(finder -> finder == RowMarker.ILL_TYPED);
    }
    row++;
    return takesAll || marked.get(bit)
        ? join(finder -> byFinder.containsKey(finder) && byFinder.get(finder).get(bit))
        : null;
  }

  private String join(IntPredicate found) {
    StringJoiner labels = new StringJoiner("; ");
    for (SplitRule rule : rules) {
      if (rule.getFinder() == null || found.test(rule.getFinder())) {
        labels.add(rule.getLabel());
      }
    }
    return labels.toString();
  }

  private void load() {
    byFinder.clear();
    marked.clear();
    windowEnd += IN_WINDOW + 1;
    while (waiting.length == 0 ? records.hasNext() : StoredBatch.rowOf(waiting[0]) < windowEnd) {
      if (waiting.length == 0) {
        RowMarks marks = (RowMarks) records.next().datum();
        waiting = Packed.longs(marks.getRows());
        waitingFinder = marks.getFinder();
        continue;
      }
      IntStream bits = Arrays.stream(waiting).mapToInt(position -> (int) (position & IN_WINDOW));
      if (waitingFinder == RowMarker.ILL_TYPED) {
        illTyped = illTyped.length > 0 ? illTyped : new long[(int) IN_WINDOW + 1];
        bits.forEach(bit -> illTyped[bit]++);
      } else {
        bits.forEach(byFinder.computeIfAbsent(waitingFinder, unused -> new BitSet())::set);
      }
      waiting = new long[0];
    }
    byFinder.values().forEach(marked::or);
  }
}
