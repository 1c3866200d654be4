package io.dowser.oozie;

import io.dowser.RunException;
import io.dowser.avro.internal.Checkpoint;
import org.apache.hadoop.mapred.JobConf;
import org.apache.oozie.action.hadoop.OozieActionConfigurator;

/**
 * The config-class of every map-reduce action: it sets up the job that the last driver step named.
 */
public final class StageConfigurator implements OozieActionConfigurator {
  @Override
  public void configure(JobConf job) {
    WorkflowRun.act(
        job,
        run -> {
          run.forgetError();
          Checkpoint checkpoint = run.checkpoint();
          if (checkpoint.getPending() == null) {
            throw new RunException(
                "The run is done already, so another job must be using its output folder.");
          }
          run.folder().configureStage(checkpoint, job);
        });
  }
}
