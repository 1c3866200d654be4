package io.dowser.algorithms;

/** Hears how a run is going. It is called on the thread that started the run. */
public interface RunListener {
  /** Hears nothing. */
  RunListener SILENT = new RunListener() {};

  /** The driver has begun its own work between two stages, such as a cover. */
  default void stepStarted() {}

  /** A stage is running, and has done this share of its work, from 0 to 1. Called many times. */
  default void stageProgress(String stage, double done) {}

  /** A stage has been committed. */
  default void stageFinished(StageCost cost) {}

  /** With {@link Option#EXPLAIN}: the plan has been chosen. The text is lines for a person. */
  default void planExplained(String text) {}

  /** There is something that the user should know about the input or the answer. */
  default void notice(String text) {}
}
