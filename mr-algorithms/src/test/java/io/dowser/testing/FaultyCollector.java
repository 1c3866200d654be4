package io.dowser.testing;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.MapOutputCollector;
import org.apache.hadoop.mapred.MapTask;

/**
 * Makes map tasks fail or hang after their mapper has run. It takes the place of Hadoop's sort
 * buffer through a setting, so the product needs no hook for it.
 */
public final class FaultyCollector<K, V> extends MapTask.MapOutputBuffer<K, V> {
  public static final String MESSAGE = "the disk caught fire";

  /** A folder. While it holds "fail", tasks fail; "once", first attempts do; "hang", tasks hang. */
  private static final String SWITCHES = "test.faults";

  private JobConf job;
  private int attempt;

  /** Returns the Hadoop settings, as name=value, that make a job obey the switches in a folder. */
  public static List<String> settings(String folder) {
    return List.of(
        "mapreduce.job.map.output.collector.class=" + FaultyCollector.class.getName(),
        SWITCHES + "=" + folder);
  }

  @Override
  public void init(MapOutputCollector.Context context) throws IOException, ClassNotFoundException {
    super.init(context);
    job = context.getJobConf();
    attempt = context.getMapTask().getTaskID().getId();
  }

  @Override
  public void flush() throws IOException, ClassNotFoundException, InterruptedException {
    Path switches = new Path(job.get(SWITCHES));
    FileSystem files = switches.getFileSystem(job);
    if (files.exists(new Path(switches, "fail"))
        || (attempt == 0 && files.exists(new Path(switches, "once")))) {
      files.mkdirs(new Path(switches, "failed"));
      throw new IOException(MESSAGE);
    }
    while (files.exists(new Path(switches, "hang"))) {
      files.mkdirs(new Path(switches, "hanging"));
      Thread.sleep(50);
    }
    super.flush();
  }
}
