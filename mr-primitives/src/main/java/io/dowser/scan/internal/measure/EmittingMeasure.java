package io.dowser.scan.internal.measure;

import io.dowser.avro.internal.ScanRequest;
import io.dowser.scan.Measure;
import io.dowser.scan.internal.batch.RangeSurvey;
import java.io.IOException;
import org.apache.avro.specific.SpecificRecord;

/** A measure that sends records of its own while it takes batches. */
public interface EmittingMeasure<S extends SpecificRecord> extends Measure<S> {
  /**
   * What a map task gives it.
   *
   * @param id its position in the job
   * @param budget the bytes that it may hold
   * @param buckets into how many groups of the shuffle it may cut rows
   */
  record Task(
      int id,
      ScanRequest request,
      ScanOutput output,
      RangeSurvey survey,
      long budget,
      int buckets) {}

  void begin(Task task);

  /**
   * Sends all that it holds. The next row, if there is one, does not follow the last in the table.
   */
  void flush() throws IOException;
}
