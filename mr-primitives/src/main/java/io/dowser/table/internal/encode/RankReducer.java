package io.dowser.table.internal.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.Route;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.RankRun;
import io.dowser.avro.internal.RankSummary;
import io.dowser.avro.internal.ValueRun;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Numbers;
import io.dowser.primitives.sort.internal.KeySorter;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.WrittenForms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one range of a column's dictionary, stores it, and gives each block the ranks of its cells.
 */
public final class RankReducer
    extends Reducer<AvroKey<Route>, AvroValue<ValueRun>, AvroKey<SpecificRecord>, NullWritable> {
  private static final int PAGE_BYTES = 1 << 20;

  /** What is kept of a run, whose record Hadoop reuses. Its keys start at {@code first}. */
  private record Run(long block, int first, int[] localCodes, int[] counts, int[] spellings) {}

  private final ByteStrings keys = new ByteStrings();
  private final ByteStrings written = new ByteStrings();
  private final KeySorter sorter = new KeySorter();
  private @Nullable ParseRequest request;

  @Override
  protected void reduce(AvroKey<Route> route, Iterable<AvroValue<ValueRun>> values, Context context)
      throws IOException, InterruptedException {
    RankSummary summary = new RankSummary();
    List<Run> runs = new ArrayList<>();
    keys.clear();
    written.clear();
    for (AvroValue<ValueRun> value : values) {
      ValueRun run = value.datum();
      summary.setColumn(run.getColumn());
      summary.setRange(run.getRange());
      runs.add(
          new Run(
              run.getBlock(),
              keys.size(),
              Packed.ints(run.getLocalCodes()),
              Packed.ints(run.getCounts()),
              Packed.ints(run.getSpellings())));
      keys.addAll(run.getKeys());
      if (run.getWritten() != null) {
        written.addAll(run.getWritten());
      }
    }
    KeySorter.Ranking ranking = sorter.rank(keys);
    storeDictionary(summary, ranking.representatives(), context);
    for (Run run : runs) {
      int[] ranks =
          Arrays.copyOfRange(ranking.ranks(), run.first(), run.first() + run.counts().length);
      Tasks.emit(
          context,
          new RankRun(
              run.block(),
              summary.getColumn(),
              summary.getRange(),
              Packed.of(run.localCodes()),
              Packed.of(ranks)));
    }
    summary.setDistinct(ranking.representatives().length);
    count(summary, runs, ranking.ranks());
    summary.setMergedCells(mergedCells(summary.getColumn(), ranking, context));
    Tasks.emit(context, summary);
    Tasks.meter(context).add(keys.size());
  }

  private void storeDictionary(RankSummary range, int[] sorted, Context context)
      throws IOException, InterruptedException {
    ByteStrings page = new ByteStrings();
    for (int rank = 0; rank < sorted.length; rank++) {
      page.add(keys, sorted[rank]);
      if (page.bytes() >= PAGE_BYTES || rank == sorted.length - 1) {
        int offset = rank + 1 - page.size();
        Tasks.emit(
            context,
            new DictionaryPage(range.getColumn(), range.getRange(), offset, page.toRecord()));
        page.clear();
      }
    }
  }

  /** Returns the first two ways to write the least value that was written in several. */
  private List<String> mergedCells(int column, KeySorter.Ranking ranking, Context context)
      throws IOException {
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < written.size(); i++) {
      int rank = ranking.ranks()[i];
      if (rank < least && written.compare(i, written, ranking.representatives()[rank]) != 0) {
        least = rank;
      }
    }
    if (least == Integer.MAX_VALUE) {
      return List.of();
    }
    if (request == null) {
      request = new RankTask(context).request().getParse();
    }
    ColumnType type = CellFormats.named(request.getColumns().get(column).getFormat()).type();
    Set<String> cells = new TreeSet<>();
    for (int i = 0; i < written.size(); i++) {
      if (ranking.ranks()[i] == least) {
        cells.add(
            written.length(i) == 0
                ? WrittenForms.usual(type, keys.get(i))
                : new String(written.get(i), UTF_8));
      }
    }
    return cells.stream().limit(2).toList();
  }

  private static void count(RankSummary summary, List<Run> runs, int[] ranks) {
    long[] sizes = new long[summary.getDistinct()];
    int[] firstSpellings = new int[sizes.length];
    BitSet merged = new BitSet();
    for (Run run : runs) {
      for (int i = 0; i < run.counts().length; i++) {
        int rank = ranks[run.first() + i];
        if (sizes[rank] == 0) {
          firstSpellings[rank] = run.spellings()[i];
        } else if (firstSpellings[rank] != run.spellings()[i]) {
          merged.set(rank);
        }
        sizes[rank] += run.counts()[i];
      }
    }
    long cells = 0;
    long pairs = 0;
    for (long size : sizes) {
      cells += size;
      pairs = Numbers.saturatedSum(pairs, Numbers.pairs(size));
    }
    summary.setCells(cells);
    summary.setEqualPairs(pairs);
    summary.setMerged(merged.cardinality());
  }
}
