package io.dowser.algorithms.internal.engine;

import io.dowser.algorithms.StageCost;
import io.dowser.avro.TaskCost;
import io.dowser.avro.internal.FinishedStage;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.internal.Lists;
import io.dowser.kernel.internal.Numbers;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Sums the counters of a stage's tasks up into the paper's costs. */
public final class StageCosts {
  private StageCosts() {}

  /**
   * Reads the costs of the attempt that a success marker belongs to. Where a phase has more tasks
   * than workers, they are dealt out as a scheduler would: the longest first, to the least busy
   * worker.
   */
  static FinishedStage measure(Configuration conf, String name, FileStatus success, int workers)
      throws IOException {
    Path output = success.getPath().getParent();
    List<TaskCost> tasks = RecordFiles.readOutput(conf, output, TaskCost.class);
    int busy = Numbers.clamp(tasks.size(), 1, workers);
    long[] bytes = new long[busy];
    long[] work = new long[busy];
    for (List<TaskCost> phase :
        tasks.stream().collect(Collectors.partitioningBy(TaskCost::getReduce)).values()) {
      List<List<TaskCost>> dealt = Lists.balance(phase, busy, TaskCost::getWork);
      for (int worker = 0; worker < busy; worker++) {
        List<TaskCost> own = dealt.get(worker);
        bytes[worker] +=
            own.stream().mapToLong(task -> task.getInputBytes() + task.getShuffleBytes()).sum();
        bytes[worker] += own.stream().mapToLong(TaskCost::getBroadcastBytes).max().orElse(0);
        work[worker] += own.stream().mapToLong(TaskCost::getWork).sum();
      }
    }
    return new FinishedStage(
        name,
        output.toString(),
        Math.max(0, success.getModificationTime() - RunFolder.startMillis(output)),
        tasks.size(),
        tasks.stream().mapToLong(TaskCost::getShuffleBytes).sum(),
        Arrays.stream(bytes).max().orElseThrow(),
        Arrays.stream(work).max().orElseThrow(),
        Arrays.stream(work).sum());
  }

  public static StageCost toPublic(FinishedStage stage) {
    return new StageCost(
        stage.getName(),
        stage.getMillis(),
        stage.getTasks(),
        stage.getShuffleBytes(),
        stage.getMaxBytes(),
        stage.getMaxWork(),
        stage.getTotalWork());
  }
}
