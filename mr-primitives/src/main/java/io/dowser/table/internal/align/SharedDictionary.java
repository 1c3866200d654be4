package io.dowser.table.internal.align;

import static java.util.Objects.requireNonNull;

import io.dowser.RunException;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.ColumnType;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.Overlap;
import io.dowser.avro.SharedRange;
import io.dowser.avro.ValueSlice;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.primitives.sort.Sort;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * What the ranges of the shared dictionary tell: their first codes, and which columns are
 * comparable.
 */
public final class SharedDictionary {
  /**
   * Text columns are comparable if this many percent of the smaller one's values are in the other.
   */
  private static final int SHARED_TEXT_PERCENT = 30;

  private final Map<Long, Integer> starts = new HashMap<>();
  private final Map<Integer, Integer> least = new HashMap<>();
  private final Map<Integer, Integer> greatest = new HashMap<>();
  private final Map<List<Integer>, Long> shared = new HashMap<>();

  public SharedDictionary(List<SharedRange> ranges) {
    long next = 1;
    for (SharedRange range :
        ranges.stream().sorted(Comparator.comparing(SharedRange::getRange)).toList()) {
      int start = (int) next;
      next += range.getDistinct();
      if (next >= Integer.MAX_VALUE - 1) {
        throw new RunException(
            "--cross-columns takes up to 2^31 distinct values in all. Choose fewer columns with --columns.");
      }
      starts.put(range.getRange(), start);
      for (Overlap overlap : range.getOverlaps()) {
        shared.merge(
            List.of(overlap.getFirst(), overlap.getSecond()),
            (long) overlap.getValues(),
            Long::sum);
        if (overlap.getFirst() == overlap.getSecond()) {
          least.putIfAbsent(overlap.getFirst(), start + overlap.getLeast());
          greatest.put(overlap.getFirst(), start + overlap.getGreatest());
        }
      }
    }
  }

  /**
   * Returns the job that sorts the values of a table's chosen columns into the shared dictionary.
   */
  public static JobSpec alignJob(Configuration conf, Table table, Resources resources)
      throws IOException {
    List<Path> pages = table.dictionaryFiles();
    List<SpecificRecord> request = new ArrayList<>(table.description().getColumns());
    request.add(
        Sort.cutPoints(conf, pages, page -> ((DictionaryPage) page).getValues(), resources)
            .toRecord());
    long bytes = RecordFiles.bytes(conf, pages);
    return JobSpec.of(AlignMapper.class, resources)
        .read(pages, resources.tasksFor(bytes))
        .parameter(table.view())
        .broadcast(AlignMapper.REQUEST, request)
        .reduce(AlignReducer.class, resources.tasksFor(bytes), ValueSlice.getClassSchema())
        .shuffleBytes(bytes);
  }

  /**
   * Returns the job that writes the table's blocks with each column again in shared codes, from the
   * first job's files.
   */
  public static JobSpec realignJob(
      Table table, List<Path> maps, List<Path> ranges, Resources resources) {
    return table
        .scannedBy(JobSpec.of(RealignMapper.class, resources), resources)
        .broadcastFiles(RealignMapper.MAPS, maps)
        .broadcastFiles(RealignMapper.RANGES, ranges);
  }

  /**
   * Tells whether two chosen columns have one type, and ranges that overlap or text that they
   * share.
   */
  public boolean areComparable(Table table, int first, int second) {
    ColumnDescription one = table.column(first);
    ColumnDescription other = table.column(second);
    if (one.getType() != other.getType() || one.getDistinct() == 0 || other.getDistinct() == 0) {
      return false;
    }
    int left = table.view().getColumns().get(first);
    int right = table.view().getColumns().get(second);
    if (one.getType() == ColumnType.TEXT) {
      long both = shared.getOrDefault(List.of(Math.min(left, right), Math.max(left, right)), 0L);
      return 100 * both
          >= (long) SHARED_TEXT_PERCENT * Math.min(one.getDistinct(), other.getDistinct());
    }
    return requireNonNull(least.get(left)) <= requireNonNull(greatest.get(right))
        && requireNonNull(least.get(right)) <= requireNonNull(greatest.get(left));
  }

  int start(long range) {
    return requireNonNull(starts.get(range));
  }
}
