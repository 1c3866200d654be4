package io.dowser.algorithms.internal.engine;

import io.dowser.avro.internal.Deletes;
import io.dowser.avro.internal.InputFile;
import io.dowser.avro.internal.Snapshot;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * The input of a run, which its first step fixes.
 *
 * @param named the inputs as the user named them, in full
 * @param notices what the next step must tell
 */
public record RunInput(
    List<String> named, List<InputFile> files, List<Snapshot> snapshots, List<String> notices) {
  /** Returns the files that tasks open: the inputs, and their deletes, which may lie elsewhere. */
  public static List<Path> readByTasks(List<InputFile> inputs) {
    Set<String> files = new LinkedHashSet<>();
    for (InputFile input : inputs) {
      files.add(input.getPath());
      if (input.getLake() != null) {
        input.getLake().getDeletes().stream()
            .map(Deletes::getPath)
            .filter(Objects::nonNull)
            .forEach(files::add);
      }
    }
    return files.stream().map(Path::new).toList();
  }
}
