package io.dowser.algorithms;

import io.dowser.algorithms.internal.driver.StageCosts;
import io.dowser.algorithms.internal.driver.Workspace;
import io.dowser.algorithms.internal.results.StoredRules;
import io.dowser.avro.internal.Checkpoint;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;

/** What a run found. Closing it removes the run's scratch files. */
public final class Result implements Closeable {
  private final Workspace workspace;
  private final Checkpoint last;

  Result(Workspace workspace, Checkpoint last) {
    this.workspace = workspace;
    this.last = last;
  }

  /** Returns the number of rules. It is 0 for {@link Command#ENCODE}. */
  public long count() {
    return last.getAnswer() == null ? 0 : last.getAnswer().getRules();
  }

  /** Streams the rules, in the order in which they are printed. */
  public void forEach(Consumer<? super Dependency> action) throws IOException {
    StoredRules.forEach(workspace.conf(), last.getAnswer(), action::accept);
  }

  /** Prints the rules as UTF-8, one a line. */
  public void print(Format format, OutputStream out) throws IOException {
    StoredRules.print(workspace.conf(), last.getAnswer(), format, out);
  }

  public List<String> notices() {
    return List.copyOf(last.getNotices());
  }

  /** Returns the costs of the stages, in the order in which they ran. */
  public List<StageCost> costs() {
    return last.getStages().stream().map(StageCosts::toPublic).toList();
  }

  @Override
  public void close() throws IOException {
    workspace.close();
  }
}
