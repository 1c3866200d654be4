package io.dowser.algorithms.internal.engine;

import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.MRConfig;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.yarn.util.ResourceCalculatorProcessTree;

/** Sets Hadoop's LocalJobRunner up for many short jobs. */
public final class Embedded {
  private Embedded() {}

  /** Makes the local file system the quick one, unless the user chose another. Call it first. */
  public static void useQuickFileSystem(Configuration conf) {
    conf.setIfUnset("fs.file.impl", QuickLocalFileSystem.class.getName());
  }

  /**
   * Tells whether the jobs' own files can go to a folder. LocalJobRunner splits the name on commas,
   * and opens its files by their escaped URIs.
   */
  static boolean canUse(Path folder) {
    URI uri = folder.toUri();
    return "file".equals(uri.getScheme())
        && !uri.getPath().contains(",")
        && uri.getRawPath().equals(uri.getPath());
  }

  /**
   * Keeps the jobs' own files in a local folder, and spares their tasks all that they do not need.
   */
  static void configure(Configuration conf, String folder) {
    conf.set(MRConfig.LOCAL_DIR, folder + "/local");
    conf.set("mapreduce.jobtracker.staging.root.dir", folder + "/staging");
    conf.set("mapreduce.jobtracker.system.dir", folder + "/system");
    conf.setBoolean(Job.USED_GENERIC_PARSER, true);
    conf.setInt(MRJobConfig.TASK_PROGRESS_REPORT_INTERVAL, 200);
    conf.setClass(MRConfig.RESOURCE_CALCULATOR_PROCESS_TREE, NoProcessTree.class, Object.class);
    // The shuffle stays on one disk, and is read back at once.
    conf.setBoolean(MRConfig.MAPRED_IFILE_READAHEAD, false);
    conf.setInt("io.file.buffer.size", 1 << 16);
  }

  /**
   * Spares each task a scan of /proc, for counters that mean nothing when tasks share a process.
   */
  public static final class NoProcessTree extends ResourceCalculatorProcessTree {
    public NoProcessTree(String root) {
      super(root);
    }

    @Override
    public void updateProcessTree() {}

    @Override
    public String getProcessTreeDump() {
      return "";
    }

    @Override
    public boolean checkPidPgrpidForMatch() {
      return true;
    }
  }
}
