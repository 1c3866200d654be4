package io.dowser.algorithms;

import io.dowser.algorithms.internal.check.CheckReport;
import io.dowser.algorithms.internal.driver.StageCosts;
import io.dowser.algorithms.internal.driver.Workspace;
import io.dowser.algorithms.internal.results.StoredRules;
import io.dowser.avro.internal.Checkpoint;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** What a run found. Closing it removes the run's scratch files. */
public final class Result implements Closeable {
  private final Workspace workspace;
  private final Checkpoint last;

  Result(Workspace workspace, Checkpoint last) {
    this.workspace = workspace;
    this.last = last;
  }

  /** Returns how many of the rules of a {@link Command#CHECK} do not hold. */
  public long failed() {
    return isCheck() ? last.getAnswer().getCheck().getFailed() : 0;
  }

  /** Returns the number of rules that were found or checked. It is 0 for {@link Command#ENCODE}. */
  public long count() {
    return last.getAnswer() == null ? 0 : last.getAnswer().getRules();
  }

  /** Streams the rules that were found, in the order in which they are printed. */
  public void forEach(Consumer<? super Dependency> action) throws IOException {
    forEachWithError((rule, error) -> action.accept(rule));
  }

  /**
   * Streams the rules that were found, each with its error, which is 0 without {@link
   * Option#MAX_ERROR}.
   */
  public void forEachWithError(ObjDoubleConsumer<? super Dependency> action) throws IOException {
    StoredRules.forEach(workspace.conf(), last.getAnswer(), action::accept);
  }

  /** Prints the rules that were found, or the outcome of a check, as UTF-8. */
  public void print(Format format, OutputStream out) throws IOException {
    if (isCheck()) {
      new CheckReport(workspace.conf(), last.getAnswer()).print(format, out);
    } else {
      StoredRules.print(workspace.conf(), last.getAnswer(), format, out);
    }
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

  private boolean isCheck() {
    return last.getAnswer() != null && last.getAnswer().getCheck() != null;
  }
}
