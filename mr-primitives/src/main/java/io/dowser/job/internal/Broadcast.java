package io.dowser.job.internal;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/**
 * Files that every task of a job reads. On a cluster they travel through the distributed cache, so
 * a node fetches them once. Embedded tasks read them where they are.
 */
public final class Broadcast {
  private static final String PREFIX = "dowser.job.broadcast.";
  private static final String CACHED = "dowser.job.cached";

  private Broadcast() {}

  public static String property(String name) {
    return PREFIX + name;
  }

  /** Adds the files that a job's properties name to its distributed cache. */
  public static void addToCache(Configuration conf, Map<String, String> properties) {
    List<String> entries = new ArrayList<>(conf.getStringCollection(MRJobConfig.CACHE_FILES));
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)) {
            List<Path> files = PathLists.parse(value);
            for (int i = 0; i < files.size(); i++) {
              entries.add(files.get(i).toUri() + "#" + key + "." + i);
            }
          }
        });
    // Hadoop splits this list on commas and decodes it twice, so odd paths stay out of the cache.
    if (!entries.isEmpty() && entries.stream().noneMatch(uri -> uri.matches(".*[,%].*"))) {
      conf.setStrings(MRJobConfig.CACHE_FILES, entries.toArray(String[]::new));
      conf.setBoolean(CACHED, true);
    }
  }

  /** Returns the files of a broadcast, and counts them as sent to this task. */
  public static List<Path> receive(TaskAttemptContext context, String name) throws IOException {
    Configuration conf = context.getConfiguration();
    List<Path> files = new ArrayList<>(PathLists.parse(conf.get(property(name), "")));
    for (int i = 0; i < files.size(); i++) {
      File link = new File(property(name) + "." + i);
      if (conf.getBoolean(CACHED, false) && link.exists()) {
        files.set(i, new Path(link.toURI()));
      }
      long bytes = files.get(i).getFileSystem(conf).getFileStatus(files.get(i)).getLen();
      context.getCounter(CostCounter.BROADCAST_BYTES).increment(bytes);
    }
    return files;
  }
}
