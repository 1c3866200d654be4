package io.dowser.job.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskID;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;
import org.apache.hadoop.util.ReflectionUtils;

/**
 * The jobs that one merged job stands for, its <em>parts</em>. Each keeps its own settings and its
 * own tasks. A real task runs several of those in turn, so a small part costs no container.
 */
public final class MergedJobs {
  /** The most map tasks that the merged job has. */
  public static final String TASKS = "dowser.job.merged.tasks";

  /** Set if the parts' mappers feed the merged job's own shuffle, and not each its own. */
  public static final String SHARES_OUTPUT = "dowser.job.merged.shares-output";

  /** Set if the size of a part's input says nothing of its work, so its tasks are spread evenly. */
  public static final String IN_TURN = "dowser.job.merged.in-turn";

  private static final String PREFIX = "dowser.job.part.";

  private final Configuration base;
  private final List<Map<String, String>> parts;

  /** For each part, the number of its first reduce task; and last, how many there are in all. */
  private final int[] firstReducers;

  MergedJobs(Configuration conf) {
    base = new Configuration(conf);
    SortedMap<Integer, Map<String, String>> found = new TreeMap<>();
    for (Map.Entry<String, String> entry : conf) {
      String key = entry.getKey();
      if (key.startsWith(PREFIX)) {
        int part = Integer.parseInt(key, PREFIX.length(), key.indexOf('.', PREFIX.length()), 10);
        found.computeIfAbsent(part, unused -> new HashMap<>()).put(ownName(key), entry.getValue());
        base.unset(key);
      }
    }
    parts = List.copyOf(found.values());
    firstReducers = new int[parts.size() + 1];
    for (int part = 0; part < parts.size(); part++) {
      firstReducers[part + 1] =
          firstReducers[part]
              + Integer.parseInt(requireNonNull(parts.get(part).get(MRJobConfig.NUM_REDUCES)));
    }
  }

  /** Returns the name under which the merged job holds a property of one of its parts. */
  public static String property(int part, String name) {
    return PREFIX + part + "." + name;
  }

  /** Returns the name that a property has in its own job. */
  static String ownName(String property) {
    return property.startsWith(PREFIX)
        ? property.substring(property.indexOf('.', PREFIX.length()) + 1)
        : property;
  }

  /** Returns the folder that holds the output of one part. */
  public static Path output(Path merged, int part) {
    return new Path(merged, Integer.toString(part));
  }

  int parts() {
    return parts.size();
  }

  boolean sharesOutput() {
    return base.getBoolean(SHARES_OUTPUT, false);
  }

  /** Returns the configuration that a part's tasks would have if it ran alone. */
  Configuration conf(int part) {
    Configuration own = new Configuration(base);
    parts.get(part).forEach(own::set);
    return own;
  }

  int firstReducer(int part) {
    return firstReducers[part];
  }

  int reducers(int part) {
    return firstReducers[part + 1] - firstReducers[part];
  }

  /** Makes the mapper, the reducer or the input format that a property names. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T> T instance(Configuration conf, String property) {
    return (T) ReflectionUtils.newInstance(conf.getClass(property, Object.class), conf);
  }

  /** Opens the output of one task of a part, with the files' names that it would have alone. */
  static RecordWriter<AvroKey<SpecificRecord>, Object> writer(
      TaskInputOutputContext<?, ?, ?, ?> context, int part, int task) throws IOException {
    Configuration conf = context.getConfiguration();
    Path folder = output(((CostCommitter) context.getOutputCommitter()).getWorkPath(), part);
    // A part that writes nothing has its folder too.
    folder.getFileSystem(conf).mkdirs(folder);
    char phase = TaskID.getRepresentingCharacter(context.getTaskAttemptID().getTaskType());
    return RecordOutputFormat.writer(
        conf,
        schema ->
            new Path(
                folder,
                String.format(Locale.ROOT, "%s-%c-%05d.avro", schema.getName(), phase, task)));
  }
}
