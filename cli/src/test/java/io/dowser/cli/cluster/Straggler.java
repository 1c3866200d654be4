package io.dowser.cli.cluster;

import java.io.IOException;
import java.io.InterruptedIOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.MapOutputCollector;
import org.apache.hadoop.mapred.MapTask;
import org.apache.hadoop.mapreduce.TaskAttemptID;

/**
 * Holds map tasks of a stage back. It takes the place of Hadoop's sort buffer, and obeys files in a
 * folder for each stage: while "stall" is there the first attempt of task 0 waits, and while "hold"
 * is there every attempt of task 1 does.
 *
 * <p>An attempt that gets to its end leaves the file done/TASK-ATTEMPT-PORT, with the port of its
 * NodeManager.
 */
public final class Straggler<K, V> extends MapTask.MapOutputBuffer<K, V> {
  static final String FOLDER = "/stragglers/";

  private FileSystem files;
  private Path switches;
  private TaskAttemptID attempt;

  @Override
  public void init(MapOutputCollector.Context context) throws IOException, ClassNotFoundException {
    super.init(context);
    JobConf job = context.getJobConf();
    files = FileSystem.get(job);
    switches = new Path(FOLDER + job.getJobName().replaceFirst(".*: ", ""));
    attempt = context.getMapTask().getTaskID();
    int task = attempt.getTaskID().getId();
    while (task == 0 ? attempt.getId() == 0 && isOn("stall") : task == 1 && isOn("hold")) {
      try {
        Thread.sleep(200);
      } catch (InterruptedException e) {
        throw new InterruptedIOException(e.toString());
      }
    }
  }

  @Override
  public void flush() throws IOException, ClassNotFoundException, InterruptedException {
    super.flush();
    String name =
        "done/%d-%d-%s"
            .formatted(attempt.getTaskID().getId(), attempt.getId(), System.getenv("NM_PORT"));
    files.mkdirs(new Path(switches, name));
  }

  private boolean isOn(String name) throws IOException {
    return files.exists(new Path(switches, name));
  }
}
