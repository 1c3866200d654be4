package io.dowser.scan;

import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.scan.internal.ScanJob;
import io.dowser.scan.internal.source.EncodedSource;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Runs any number of measures in one job.
 *
 * <pre>{@code
 * Longest longest = new Longest(new LongestText(0, ""));
 * Scan scan = new Scan(table, resources).add(longest);
 * scan.job().toJob(conf, scratch, output).waitForCompletion(false);
 * scan.collect(conf, output);
 * longest.record();
 * }</pre>
 */
public final class Scan {
  private final ScanJob job;
  private final ScanJob.Input input;

  /** Begins a scan of the table's chosen columns. */
  public Scan(Table table, Resources resources) {
    this.job = new ScanJob(resources);
    this.input = job.encoded(table, EncodedSource.columns(table));
  }

  /** Adds a measure that has counted nothing yet. */
  public Scan add(Measure<?> measure) {
    input.add(measure);
    return this;
  }

  /** Returns the job. Its reducer leaves one record for each measure. */
  public JobSpec job() {
    return job.withReducer().spec();
  }

  /** Merges what the job has counted into the measures that were added. Call it once. */
  public void collect(Configuration conf, Path output) throws IOException {
    job.collect(conf, output);
  }

  /** Does the same with the records that the reducer, or the mapper, gave under MRUnit. */
  public void collect(List<? extends SpecificRecord> output) throws IOException {
    for (SpecificRecord record : output) {
      job.collect(record);
    }
  }
}
