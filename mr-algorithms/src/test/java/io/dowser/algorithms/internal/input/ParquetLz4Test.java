package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.lz4.Lz4Compressor;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.Rule;
import org.junit.Test;

/** Writers disagree on what the codec LZ4 is. The page here is larger than Hadoop's buffer. */
public class ParquetLz4Test {
  private static final List<String> NOTES =
      IntStream.range(0, 300).mapToObj(row -> ("note " + row).repeat(200)).toList();

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void hadoopWritesFramesOfSeveralBlocks() throws IOException {
    assertThat(
            Decoded.file(sandbox, write(new CodecFactory(new Configuration(), 1 << 20)))
                .column("note"))
        .isEqualTo(NOTES);
  }

  @Test
  public void oldParquetCppWritesARawBlock() throws IOException {
    assertThat(Decoded.file(sandbox, write(codec(ParquetLz4Test::block))).column("note"))
        .isEqualTo(NOTES);
  }

  @Test
  public void arrowWritesOneLargeFrame() throws IOException {
    UnaryOperator<byte[]> frame =
        page -> {
          byte[] block = block(page);
          return ByteBuffer.allocate(8 + block.length)
              .putInt(page.length)
              .putInt(block.length)
              .put(block)
              .array();
        };

    assertThat(Decoded.file(sandbox, write(codec(frame))).column("note")).isEqualTo(NOTES);
  }

  @Test
  public void aPageWithTooLittleInItIsRefused() throws IOException {
    String file = write(codec(page -> block(Arrays.copyOf(page, page.length - 1))));

    assertThat(Decoded.refusal(sandbox, file)).contains("notes.parquet", "cut short");
  }

  private static byte[] block(byte[] page) {
    Lz4Compressor lz4 = new Lz4Compressor();
    byte[] block = new byte[lz4.maxCompressedLength(page.length)];
    return Arrays.copyOf(block, lz4.compress(page, 0, page.length, block, 0, block.length));
  }

  @SuppressWarnings("deprecation")
  private static CompressionCodecFactory codec(UnaryOperator<byte[]> compress) {
    return new CodecFactory(new Configuration(false), 0) {
      @Override
      protected BytesCompressor createCompressor(CompressionCodecName name) {
        return new BytesCompressor() {
          @Override
          public BytesInput compress(BytesInput page) throws IOException {
            return BytesInput.from(compress.apply(page.toByteArray()));
          }

          @Override
          public CompressionCodecName getCodecName() {
            return name;
          }

          @Override
          public void release() {}
        };
      }
    };
  }

  private String write(CompressionCodecFactory codec) throws IOException {
    Path file = sandbox.path("notes.parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType("message row { required binary note (STRING); }");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.LZ4)
            .withCodecFactory(codec)
            .build()) {
      for (String note : NOTES) {
        writer.write(new SimpleGroup(schema).append("note", note));
      }
    }
    return file.toString();
  }
}
