package io.dowser.algorithms.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.Format;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.RuleBlock;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.ByteStrings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Streams the rules of an {@link Answer}. Only a discovery has any. */
public final class StoredRules {
  private static final int BUFFER_CHARS = 1 << 15;

  /** Takes a rule with its error, which is 0 for an exact one. */
  @FunctionalInterface
  public interface RuleVisitor {
    void visit(Dependency rule, double error) throws IOException;
  }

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
            ByteBuffer key = ByteBuffer.wrap(keys.data(), keys.start(i), keys.length(i));
            action.visit(
                RuleKeys.read(key, columns),
                (double) RuleKeys.violations(key) / Math.max(1, answer.getErrorBase()));
          }
        });
  }

  public static void print(
      Configuration conf, @Nullable Answer answer, Format format, OutputStream out)
      throws IOException {
    boolean approximate = answer != null && answer.getErrorBase() > 0;
    StringBuilder lines = new StringBuilder();
    forEach(
        conf,
        answer,
        (rule, error) -> {
          switch (format) {
            case TEXT ->
                RuleText.append(rule, lines)
                    .append(approximate ? "  # error " + RuleText.share(error) : "");
            case JSONL ->
                RuleJson.appendFields(rule, lines)
                    .append(approximate ? ",\"error\":" + RuleJson.number(error) + "}" : "}");
          }
          if (lines.append('\n').length() >= BUFFER_CHARS) {
            out.write(lines.toString().getBytes(UTF_8));
            lines.setLength(0);
          }
        });
    out.write(lines.toString().getBytes(UTF_8));
    out.flush();
  }
}
