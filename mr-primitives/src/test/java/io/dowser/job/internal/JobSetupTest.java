package io.dowser.job.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.RowBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.primitives.join.JoinMapper;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import io.dowser.testing.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.junit.Rule;
import org.junit.Test;

public class JobSetupTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void aContainersTokensReachItsJobsAndOutliveThem() {
    Configuration conf = new Configuration(false);

    JobSetup.passTokens(conf, Map.of("HADOOP_TOKEN_FILE_LOCATION", "/container/tokens"));

    assertThat(conf.get("mapreduce.job.credentials.binary")).isEqualTo("/container/tokens");
    assertThat(conf.get("mapreduce.job.complete.cancel.delegation.tokens")).isEqualTo("false");
  }

  @Test
  public void aJobAsksEachFileSystemThatItUsesForTokens() {
    Configuration conf = new Configuration(false);
    conf.set("mapreduce.framework.name", "yarn");
    conf.set("mapreduce.job.hdfs-servers", "hdfs://site");

    JobSetup.apply(
        conf,
        Map.of(
            RecordInputFormat.FILES,
            PathLists.format(List.of(new Path("hdfs://in:1/a,b"), new Path("hdfs://in:1/c"))),
            Broadcast.property("table"),
            PathLists.format(List.of(new Path("webhdfs://side/rows")))),
        new Path("hdfs://out/stage"));

    assertThat(conf.getStrings("mapreduce.job.hdfs-servers"))
        .containsExactlyInAnyOrder("hdfs://site", "hdfs://in:1/", "webhdfs://side/", "hdfs://out/");
  }

  @Test
  public void resourcesOnYarnAreThoseOfTheSmallerContainer() {
    Configuration conf = new JobConf();
    conf.set("mapreduce.framework.name", "yarn");
    conf.setInt("mapreduce.map.memory.mb", 5000);
    conf.setInt("mapreduce.reduce.memory.mb", 8000);

    assertThat(Resources.of(conf, 9).heapBytes()).isEqualTo(4000L << 20);
    conf.set("mapreduce.reduce.java.opts", "-Xmx2g");
    assertThat(Resources.of(conf, 9)).isEqualTo(new Resources(9, 2L << 30, 256L << 20, false));
  }

  @Test
  public void aLargeEmbeddedShuffleGetsMapTasksThatEachSpillOnce() throws IOException {
    // A task has a buffer of 256 MB, and spills at four fifths of it.
    Resources embedded = new Resources(1, 1L << 30, 1 << 27, true);

    assertThat(mapTasks(embedded, 400L << 20)).isEqualTo("1");
    assertThat(mapTasks(embedded, 10L << 30)).isEqualTo("51");
    assertThat(mapTasks(embedded, 1L << 40)).as("too many to merge").isEqualTo("1");
    assertThat(mapTasks(new Resources(1, 1L << 30, 1 << 27, false), 10L << 30)).isEqualTo("1");
  }

  @Test
  public void anEmbeddedJobMergesMoreFilesAtOnceUnlessTheUserSaysHowMany() {
    Resources embedded = new Resources(1, 1L << 30, 1 << 27, true);
    Configuration conf = new JobConf();
    assertThat(JobSetup.sizing(conf, embedded, 0)).containsEntry(MRJobConfig.IO_SORT_FACTOR, "128");

    conf.setInt(MRJobConfig.IO_SORT_FACTOR, 20);
    assertThat(JobSetup.sizing(conf, embedded, 0)).doesNotContainKey(MRJobConfig.IO_SORT_FACTOR);
  }

  private static String mapTasks(Resources resources, long shuffleBytes) throws IOException {
    return JobSpec.of(JoinMapper.class, resources)
        .read(List.of(), 1)
        .shuffleBytes(shuffleBytes)
        .properties(new JobConf(), new Path("unused"))
        .get(RecordInputFormat.SPLITS);
  }

  @Test
  public void aBroadcastJoinsTheDistributedCacheOnYarn() {
    Configuration conf = new Configuration(false);
    conf.set("mapreduce.framework.name", "yarn");
    conf.set("mapreduce.job.cache.files", "hdfs://nn/oozie.jar");

    JobSetup.apply(
        conf,
        Map.of(Broadcast.property("table"), PathLists.format(List.of(new Path("hdfs://nn/rows")))),
        new Path("/out"));

    assertThat(conf.getStrings("mapreduce.job.cache.files"))
        .containsExactly("hdfs://nn/oozie.jar", "hdfs://nn/rows#dowser.job.broadcast.table.0");
  }

  @Test
  public void anyPathSurvivesTheConfiguration() {
    List<Path> paths = List.of(new Path("/a, b/${user.name}/[1]%2C"), new Path("hdfs://nn/é"));
    Configuration conf = new Configuration(false);
    conf.set("paths", PathLists.format(paths));

    assertThat(PathLists.parse(conf.get("paths"))).isEqualTo(paths);
  }

  @Test
  public void everyNumberOfSplitsReadsEachRecordOnce() throws Exception {
    int[][] rows = Rows.random(1, 9000, 8);
    Table table = mrUnit.table(rows, rows, rows, rows, rows);
    for (int splits : new int[] {1, 2, 3, 7, 40}) {
      Job job =
          JobSpec.of(JoinMapper.class, MrUnit.RESOURCES)
              .read(table.rowFiles(), splits)
              .toJob(new Configuration(false), new Path("/unused"), new Path("/unused"));
      TaskAttemptContext task =
          new TaskAttemptContextImpl(job.getConfiguration(), new TaskAttemptID());
      RecordInputFormat format = new RecordInputFormat();
      List<Long> firstRows = new ArrayList<>();
      for (InputSplit split : format.getSplits(job)) {
        try (RecordReader<AvroKey<SpecificRecord>, NullWritable> reader =
            format.createRecordReader(split, task)) {
          reader.initialize(split, task);
          while (reader.nextKeyValue()) {
            firstRows.add(((RowBlock) reader.getCurrentKey().datum()).getFirstRow());
          }
        }
      }

      assertThat(format.getSplits(job)).hasSize(splits);
      assertThat(firstRows).containsExactly(0L, 9000L, 18_000L, 27_000L, 36_000L);
    }
  }
}
