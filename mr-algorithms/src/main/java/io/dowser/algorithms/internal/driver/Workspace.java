package io.dowser.algorithms.internal.driver;

import io.dowser.InputException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionRules;
import io.dowser.algorithms.internal.encode.Pipes;
import io.dowser.avro.internal.Checkpoint;
import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.jspecify.annotations.Nullable;

/**
 * Where a run keeps its files: in its output folder, where it can be resumed, or else in scratch.
 */
public final class Workspace implements Closeable {
  private final Configuration conf;
  private final Settings settings;
  private final Scratch scratch;
  private final @Nullable OutputFolder output;
  private final RunFolder folder;

  private Workspace(Configuration conf, Settings settings, Scratch scratch) throws IOException {
    this.conf = conf;
    this.settings = settings;
    this.scratch = scratch;
    this.output = settings.has(Option.OUTPUT) ? new OutputFolder(conf, settings) : null;
    if (output != null) {
      output.claim(RunFolder.uniqueId());
    }
    this.folder = output == null ? new RunFolder(conf, scratch.folder()) : output.run();
  }

  public static Workspace open(Configuration given, Settings settings) throws IOException {
    OptionRules.check(settings);
    // Only a JobConf is sure to have read mapred-site.xml, which says where jobs run.
    Configuration conf = new JobConf(given);
    ClusterJava.apply(conf, settings);
    Scratch scratch = Scratch.create(conf, settings.get(Option.SCRATCH));
    try {
      Pipes.spool(conf, settings, scratch::folder);

      return new Workspace(conf, settings, scratch);
    } catch (IOException | RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  public Configuration conf() {
    return conf;
  }

  public Settings settings() {
    return settings;
  }

  public RunFolder folder() {
    return folder;
  }

  void publish(Checkpoint last) throws IOException {
    if (output != null) {
      output.publish(last);
    }
  }

  /**
   * Cleans up after a failure. A run with a wrong input leaves nothing; any other can be resumed.
   */
  public void abandon(Throwable failure) {
    try {
      if (output != null && failure instanceof InputException) {
        output.release();
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    close();
  }

  @Override
  public void close() {
    scratch.close();
  }
}
