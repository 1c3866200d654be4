package io.dowser.algorithms.internal.engine;

import io.dowser.avro.internal.Answer;
import io.dowser.job.JobSpec;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.fs.Path;

/** What follows a driver step. */
public sealed interface Next {
  /**
   * One MapReduce job.
   *
   * @param state the records that the next step gets from {@link Step#state}
   */
  record Job(Stage stage, JobSpec job, List<? extends SpecificRecord> state) implements Next {}

  /** Encoding is done, and this file describes the table. */
  record Encoded(Path description) implements Next {}

  /** Discovery is done. */
  record Done(Answer answer) implements Next {}

  static Next stage(Stage stage, JobSpec job) {
    return new Job(stage, job, List.of());
  }

  static Next stage(Stage stage, JobSpec job, List<? extends SpecificRecord> state) {
    return new Job(stage, job, state);
  }
}
