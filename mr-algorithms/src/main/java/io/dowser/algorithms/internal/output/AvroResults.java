package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.RuleResult;
import io.dowser.avro.RuleScore;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/** Writes {@link RuleResult} records as an Avro file. */
public final class AvroResults implements Closeable {
  private final DataFileWriter<RuleResult> writer;

  public AvroResults(OutputStream out) throws IOException {
    SpecificData model = new SpecificData(RuleResult.class.getClassLoader());
    this.writer =
        new DataFileWriter<RuleResult>(
                new SpecificDatumWriter<>(RuleResult.getClassSchema(), model))
            .setCodec(CodecFactory.deflateCodec(1))
            .create(RuleResult.getClassSchema(), out);
  }

  public static RuleResult record(Rule rule, double error, @Nullable RuleScore score) {
    return new RuleResult(
        rule.kind().name(), rule.dependency().toString(), rule.names(), error, true, score);
  }

  public void add(RuleResult result) throws IOException {
    writer.append(result);
  }

  /** Ends the file, and leaves its stream open. */
  @Override
  public void close() throws IOException {
    writer.flush();
  }
}
