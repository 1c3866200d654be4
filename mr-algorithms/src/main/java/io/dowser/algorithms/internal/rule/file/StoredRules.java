package io.dowser.algorithms.internal.rule.file;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.RuleBlock;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.ByteStrings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Streams the rules of an {@link Answer}. Only a discovery has any. */
public final class StoredRules {
  private StoredRules() {}

  public static void forEach(Configuration conf, @Nullable Answer answer, RuleVisitor action)
      throws IOException {
    if (answer == null) {
      return;
    }
    List<Column> columns = answer.getColumns().stream().map(Column::named).toList();
    RecordFiles.forEach(
        conf,
        answer.getFiles().stream().map(Path::new).toList(),
        RuleBlock.class,
        block -> {
          ByteStrings keys = ByteStrings.from(block.getKeys());
          for (int i = 0; i < keys.size(); i++) {
            RuleKeys.Reader key =
                new RuleKeys.Reader(
                    ByteBuffer.wrap(keys.data(), keys.start(i), keys.length(i)), columns);
            action.visit(
                Rules.read(key),
                (double) key.violations() / Math.max(1, answer.getErrorBase()),
                null);
          }
        });
  }
}
