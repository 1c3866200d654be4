package io.dowser.oozie;

/** The action between two stages: it covers and prunes, commits, and names the next stage. */
public final class DriverStep {
  private DriverStep() {}

  public static void main(String[] args) {
    WorkflowRun.act(WorkflowRun::step);
  }
}
