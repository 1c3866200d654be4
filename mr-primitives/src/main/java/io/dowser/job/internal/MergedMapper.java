package io.dowser.job.internal;

import io.dowser.avro.Route;
import io.dowser.avro.internal.MergedRoute;
import java.io.IOException;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.MapContext;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.lib.map.WrappedMapper;
import org.jspecify.annotations.Nullable;

/** Runs map tasks of a merged job's parts in turn, each with its own mapper and settings. */
public final class MergedMapper extends WrappedMapper<Object, Object, Object, Object> {
  @Override
  public void run(Mapper<Object, Object, Object, Object>.Context context)
      throws IOException, InterruptedException {
    MergedJobs jobs = new MergedJobs(context.getConfiguration());
    MergedInputFormat.Relay relay = (MergedInputFormat.Relay) context.getCurrentKey();
    for (MergedInputFormat.Task task :
        ((MergedInputFormat.Split) context.getInputSplit()).tasks()) {
      PartContext own = new PartContext(context, jobs, task);
      relay.follow(own.reader, task);
      try {
        own.reader.initialize(task.split(), own);
        MergedJobs.<Mapper<Object, Object, Object, Object>>instance(
                own.conf, MRJobConfig.MAP_CLASS_ATTR)
            .run(own);
      } finally {
        if (own.output != null) {
          own.output.close(own);
        }
      }
    }
  }

  /** What one task of a part sees of the real task. */
  private final class PartContext extends WrappedMapper<Object, Object, Object, Object>.Context {
    private final MergedJobs jobs;
    private final MergedInputFormat.Task task;
    private final Configuration conf;
    private final RecordReader<Object, Object> reader;

    /** The files of a map-only part. */
    private final @Nullable RecordWriter<AvroKey<SpecificRecord>, Object> output;

    PartContext(
        MapContext<Object, Object, Object, Object> real,
        MergedJobs jobs,
        MergedInputFormat.Task task)
        throws IOException, InterruptedException {
      super(real);
      this.jobs = jobs;
      this.task = task;
      this.conf = jobs.conf(task.part());
      conf.setInt(MRJobConfig.TASK_PARTITION, task.number());
      this.reader = MergedInputFormat.format(conf).createRecordReader(task.split(), real);
      this.output =
          jobs.sharesOutput() || jobs.reducers(task.part()) > 0
              ? null
              : MergedJobs.writer(real, task.part(), task.number());
    }

    @Override
    public Configuration getConfiguration() {
      return conf;
    }

    @Override
    public InputSplit getInputSplit() {
      return task.split();
    }

    @Override
    public Object getCurrentKey() throws IOException, InterruptedException {
      return reader.getCurrentKey();
    }

    @Override
    public Object getCurrentValue() throws IOException, InterruptedException {
      return reader.getCurrentValue();
    }

    @Override
    public void write(Object key, Object value) throws IOException, InterruptedException {
      Object datum = ((AvroKey<?>) key).datum();
      if (output != null) {
        output.write(new AvroKey<>((SpecificRecord) datum), value);
      } else if (jobs.reducers(task.part()) == 0) {
        super.write(key, value);
      } else {
        Route route = (Route) datum;
        int reducer =
            jobs.firstReducer(task.part())
                + RoutePartitioner.reducerOf(route, jobs.reducers(task.part()));
        super.write(new AvroKey<>(new MergedRoute(reducer, route)), value);
      }
    }
  }
}
