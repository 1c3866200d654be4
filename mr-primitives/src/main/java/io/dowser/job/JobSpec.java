package io.dowser.job;

import io.dowser.avro.Route;
import io.dowser.avro.internal.MergedRoute;
import io.dowser.job.internal.AvroIo;
import io.dowser.job.internal.Broadcast;
import io.dowser.job.internal.JobProgress;
import io.dowser.job.internal.JobSetup;
import io.dowser.job.internal.KnownRecords;
import io.dowser.job.internal.MergedInputFormat;
import io.dowser.job.internal.MergedJobs;
import io.dowser.job.internal.MergedMapper;
import io.dowser.job.internal.MergedReducer;
import io.dowser.job.internal.PathLists;
import io.dowser.job.internal.RecordInputFormat;
import io.dowser.job.internal.RecordOutputFormat;
import io.dowser.job.internal.RouteGrouping;
import io.dowser.job.internal.RoutePartitioner;
import io.dowser.job.internal.StoredJobs;
import io.dowser.kernel.internal.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;

/**
 * The description of one MapReduce job over Avro records.
 *
 * <p>Mappers take {@code AvroKey<record>} and {@code NullWritable}. A shuffle has {@code
 * AvroKey<Route>} and {@code AvroValue<record>}. The job's output is {@code AvroKey<record>} and
 * {@code NullWritable}, which {@link RecordFiles} reads back.
 */
public final class JobSpec {
  private final Map<String, String> properties = new TreeMap<>();
  private final Map<String, List<? extends List<? extends SpecificRecord>>> attachments =
      new TreeMap<>();
  private final Resources resources;
  private final List<JobSpec> parts = new ArrayList<>();
  private List<Schema> shuffled = List.of();
  private int reducers;
  private long shuffleBytes;

  private JobSpec(Resources resources) {
    this.resources = resources;
  }

  /** Begins the description of a job, which is map-only until it is given a reducer. */
  public static JobSpec of(Class<? extends Mapper<?, ?, ?, ?>> mapper, Resources resources) {
    return new JobSpec(resources)
        .set(MRJobConfig.MAP_CLASS_ATTR, mapper.getName())
        .set(MRJobConfig.NUM_REDUCES, 0)
        .set(MRJobConfig.INPUT_FORMAT_CLASS_ATTR, RecordInputFormat.class.getName())
        .set(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR, RecordOutputFormat.class.getName())
        .set(Tasks.BUDGET, resources.budgetBytes());
  }

  /**
   * Returns one job that does the work of several, each as it would alone. Their tasks share a few
   * real ones, so many small jobs cost about as much to start as one. The output of each lies in
   * the subfolder that is named after its position in the list.
   */
  public static JobSpec together(List<JobSpec> jobs, Resources resources) {
    JobSpec merged = merged(jobs, resources);
    JobProgress.ofParts(jobs.stream().map(job -> job.properties).toList()).forEach(merged::set);
    IntSummaryStatistics tasks = jobs.stream().mapToInt(job -> job.reducers).summaryStatistics();
    if (tasks.getSum() == 0) {
      return merged;
    }
    return merged
        .shuffle(
            MergedReducer.class,
            Numbers.clamp(tasks.getSum(), 1, Math.max(resources.workers(), tasks.getMax())),
            MergedRoute.getClassSchema(),
            jobs.stream().flatMap(job -> job.shuffled.stream()).distinct().toList())
        .set(MRJobConfig.PARTITIONER_CLASS_ATTR, MergedReducer.ByTask.class.getName())
        .set(MRJobConfig.GROUP_COMPARATOR_CLASS, MergedReducer.Grouping.class.getName())
        .shuffleBytes(jobs.stream().mapToLong(job -> job.shuffleBytes).sum());
  }

  /**
   * Begins a job whose map side is that of several jobs with no reducer, each with its own mapper,
   * input and parameters. All feed the one shuffle that {@link #reduce} adds, and also see the
   * parameters of the whole.
   */
  public static JobSpec union(List<JobSpec> jobs, Resources resources) {
    if (jobs.stream().anyMatch(job -> job.reducers > 0)) {
      throw new IllegalArgumentException("The jobs of a union must have no reducer of their own");
    }
    return merged(jobs, resources).set(MergedJobs.SHARES_OUTPUT, true);
  }

  private static JobSpec merged(List<JobSpec> jobs, Resources resources) {
    if (jobs.isEmpty() || jobs.stream().anyMatch(job -> !job.parts.isEmpty())) {
      throw new IllegalArgumentException("Merge at least one job, and none that is merged already");
    }
    JobSpec merged =
        of(MergedMapper.class, resources)
            .set(MRJobConfig.INPUT_FORMAT_CLASS_ATTR, MergedInputFormat.class.getName())
            .set(MergedJobs.TASKS, resources.workers());
    merged.parts.addAll(jobs);
    return merged;
  }

  /** Reads the files as input, cut into equal shares for at most {@code tasks} map tasks. */
  public JobSpec read(List<Path> files, int tasks) {
    return set(RecordInputFormat.FILES, PathLists.format(files))
        .set(RecordInputFormat.SPLITS, tasks);
  }

  /** Runs one map task for each list, with the list's records as its input. */
  public JobSpec tasks(List<? extends List<? extends SpecificRecord>> inputs) {
    attachments.put(RecordInputFormat.FILES, inputs);
    return this;
  }

  /**
   * Adds a shuffle and a reducer.
   *
   * @param values the schemas of the records that the mapper emits as values
   */
  public JobSpec reduce(Class<? extends Reducer<?, ?, ?, ?>> reducer, int tasks, Schema... values) {
    return shuffle(reducer, tasks, Route.getClassSchema(), List.of(values))
        .set(MRJobConfig.PARTITIONER_CLASS_ATTR, RoutePartitioner.class.getName())
        .set(MRJobConfig.GROUP_COMPARATOR_CLASS, RouteGrouping.class.getName());
  }

  private JobSpec shuffle(Class<?> reducer, int tasks, Schema key, List<Schema> values) {
    reducers = tasks;
    shuffled = values;
    properties.putAll(serialization(key.toString(), AvroIo.anyOf(values).toString()));
    properties.putAll(StoredJobs.SHUFFLE_CLASSES);
    return set(MRJobConfig.REDUCE_CLASS_ATTR, reducer.getName())
        .set(MRJobConfig.NUM_REDUCES, tasks);
  }

  /** Says about how many bytes all mappers emit together, which sizes their sort buffers. */
  public JobSpec shuffleBytes(long bytes) {
    shuffleBytes = bytes;
    return this;
  }

  /** Passes a small record to every task, which gets it from {@link Tasks#parameter}. */
  public JobSpec parameter(SpecificRecord record) {
    return set(Tasks.parameterProperty(record.getClass()), AvroIo.toText(record));
  }

  /** Sends files to every task, which reads them with {@link Tasks#broadcast}. */
  public JobSpec broadcastFiles(String name, List<Path> files) {
    return set(Broadcast.property(name), PathLists.format(files));
  }

  /** Sends records to every task, which reads them with {@link Tasks#broadcast}. */
  public JobSpec broadcast(String name, List<? extends SpecificRecord> records) {
    attachments.put(Broadcast.property(name), List.of(records));
    return this;
  }

  /** Sets a property of the job's Hadoop configuration. */
  public JobSpec set(String property, Object value) {
    properties.put(property, value.toString());
    return this;
  }

  /**
   * Returns the job, ready to submit.
   *
   * @param scratch a folder for the records given to {@link #tasks} and {@link #broadcast}
   * @param output the job's output folder, which must not exist
   */
  public Job toJob(Configuration conf, Path scratch, Path output) throws IOException {
    Job job = Job.getInstance(conf);
    job.setJarByClass(JobSpec.class);
    JobSetup.apply(job.getConfiguration(), properties(conf, scratch), output);
    return job;
  }

  /**
   * Sets an MRUnit driver's configuration up as a task of this job would see it. MRUnit copies
   * every input and output, so it is told of all Dowser's records, and of any others that are named
   * here.
   */
  public void configureTest(Configuration conf, Path scratch, Schema... others) throws IOException {
    JobSetup.apply(conf, properties(conf, scratch), new Path(scratch, "output"));
    Set<Schema> schemas = new LinkedHashSet<>(KnownRecords.all());
    schemas.addAll(List.of(others));
    String any = Schema.createUnion(List.copyOf(schemas)).toString();
    serialization(any, any).forEach(conf::set);
  }

  /** Writes the attached records into a folder, and returns the properties that define the job. */
  public Map<String, String> properties(Configuration conf, Path scratch) throws IOException {
    Map<String, String> all = ownProperties(conf, scratch);
    for (int part = 0; part < parts.size(); part++) {
      Map<String, String> own =
          parts.get(part).ownProperties(conf, new Path(scratch, "part-" + part));
      // The merged job does the shuffle.
      own.keySet().removeAll(serialization("", "").keySet());
      own.keySet().removeAll(StoredJobs.SHUFFLE_CLASSES.keySet());
      for (Map.Entry<String, String> property : own.entrySet()) {
        all.put(MergedJobs.property(part, property.getKey()), property.getValue());
      }
    }
    all.computeIfPresent(
        RecordInputFormat.SPLITS,
        (name, tasks) -> "" + JobSetup.mapTasks(resources, shuffleBytes, Integer.parseInt(tasks)));
    all.putAll(JobSetup.sizing(conf, resources, shuffleBytes));
    return all;
  }

  private Map<String, String> ownProperties(Configuration conf, Path scratch) throws IOException {
    Map<String, String> all = new TreeMap<>(properties);
    for (Map.Entry<String, List<? extends List<? extends SpecificRecord>>> attachment :
        attachments.entrySet()) {
      List<Path> files = new ArrayList<>();
      for (List<? extends SpecificRecord> records : attachment.getValue()) {
        Path file = new Path(scratch, attachment.getKey() + "-" + files.size() + ".avro");
        RecordFiles.write(conf, file, records);
        files.add(file.getFileSystem(conf).makeQualified(file));
      }
      all.put(attachment.getKey(), PathLists.format(files));
    }
    return all;
  }

  private static Map<String, String> serialization(String keySchema, String valueSchema) {
    return Map.of(
        "avro.serialization.key.reader.schema", keySchema,
        "avro.serialization.key.writer.schema", keySchema,
        "avro.serialization.value.reader.schema", valueSchema,
        "avro.serialization.value.writer.schema", valueSchema);
  }
}
