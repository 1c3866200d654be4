package io.dowser.oozie;

import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.Properties;

/** The action that tells the auto workflow, as its output {@code algorithm}, where to hand over. */
public final class Choice {
  private Choice() {}

  public static void main(String[] args) {
    WorkflowRun.act(
        run -> {
          Properties choice = new Properties();
          choice.setProperty(
              "algorithm", Objects.requireNonNullElse(run.checkpoint().getAlgorithm(), ""));
          try (OutputStream out =
              new FileOutputStream(System.getProperty("oozie.action.output.properties"))) {
            choice.store(out, null);
          }
        });
  }
}
