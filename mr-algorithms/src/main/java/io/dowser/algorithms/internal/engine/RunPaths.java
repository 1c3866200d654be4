package io.dowser.algorithms.internal.engine;

import io.dowser.avro.internal.Answer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * Finds a run's files in the folder where the run is now. A stored path begins with that folder as
 * it was spelt at the time, so only its end counts: the folder of one attempt at a step or a stage,
 * whose name is unique, and what follows.
 */
public final class RunPaths {
  private static final Pattern IN_RUN =
      Pattern.compile(
          "(.*)/((?:files|stages/\\d+-[^/]+)/\\d+-\\p{XDigit}{16}(?:/.*)?)", Pattern.DOTALL);

  private final Path root;

  public RunPaths(Path root) {
    this.root = root;
  }

  /** Returns the paths of the run that a file belongs to. */
  public static RunPaths around(Path file) {
    Matcher matcher = IN_RUN.matcher(file.toString());
    return new RunPaths(matcher.matches() ? new Path(matcher.group(1)) : file.getParent());
  }

  /** Returns a stored path relative to its run's folder, unless it is not one of a run's own. */
  public static Optional<String> relative(String stored) {
    Matcher matcher = IN_RUN.matcher(stored);
    return matcher.matches() ? Optional.of(matcher.group(2)) : Optional.empty();
  }

  public String locate(String stored) {
    return relative(stored).map(path -> new Path(root, path).toString()).orElse(stored);
  }

  public List<String> locate(List<String> stored) {
    return stored.stream().map(this::locate).toList();
  }

  /** Points an answer at its files. */
  public void update(Answer answer) {
    answer.setFiles(locate(answer.getFiles()));
    if (answer.getRanking() != null) {
      answer.setRanking(locate(answer.getRanking()));
    }
  }
}
