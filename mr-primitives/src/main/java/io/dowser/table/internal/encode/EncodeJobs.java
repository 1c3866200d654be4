package io.dowser.table.internal.encode;

import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.ColumnShare;
import io.dowser.avro.internal.LocalCodes;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.RankRequest;
import io.dowser.avro.internal.RankRun;
import io.dowser.avro.internal.ValueRun;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * The jobs of encoding that follow the scan. No task of theirs holds more than a block of rows or a
 * range of values.
 */
public final class EncodeJobs {
  private EncodeJobs() {}

  /** Sorts the values in files of {@link LocalValues} that have the given number of bytes. */
  public static JobSpec rank(
      List<Path> files, long bytes, RankRequest request, Resources resources) {
    int tasks = resources.tasksFor(bytes);
    return JobSpec.of(RankMapper.class, resources)
        .read(files, tasks)
        .broadcast(RankTask.REQUEST, List.of(request))
        .reduce(RankReducer.class, tasks, ValueRun.getClassSchema())
        .shuffleBytes(bytes * 3 / 2);
  }

  /**
   * Ranks whole columns with no shuffle, in a task for each share. Each task reads all the files.
   */
  public static JobSpec rankColumns(
      List<Path> files, List<ColumnShare> shares, RankRequest request, Resources resources) {
    return JobSpec.of(ColumnRankMapper.class, resources)
        .tasks(shares.stream().map(List::of).toList())
        .broadcastFiles(ColumnRankMapper.VALUES, files)
        .broadcast(RankTask.REQUEST, List.of(request));
  }

  /** Makes the table's blocks from files of {@link LocalCodes} and of {@link RankRun}. */
  public static JobSpec recode(
      List<Path> files, long bytes, RankRequest request, Resources resources) {
    int tasks = resources.tasksFor(bytes);
    return JobSpec.of(RecodeMapper.class, resources)
        .read(files, tasks)
        .broadcast(RankTask.REQUEST, List.of(request))
        .reduce(RecodeReducer.class, tasks, RankRun.getClassSchema(), RowBlock.getClassSchema())
        .shuffleBytes(bytes);
  }

  /** Does the same with no shuffle, in tasks that each hold all the ranks. */
  public static JobSpec recodeWithHeldRanks(
      List<Path> codes, long bytes, List<Path> ranks, RankRequest request, Resources resources) {
    return JobSpec.of(HeldRanksMapper.class, resources)
        .read(codes, resources.tasksFor(bytes))
        .broadcastFiles(HeldRanksMapper.RANKS, ranks)
        .broadcast(RankTask.REQUEST, List.of(request));
  }
}
