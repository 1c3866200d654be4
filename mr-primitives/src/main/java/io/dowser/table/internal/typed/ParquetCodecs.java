package io.dowser.table.internal.typed;

import io.airlift.compress.lz4.Lz4Decompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * Parquet's codecs, with both layouts that go by the name LZ4. Old releases of parquet-cpp wrote a
 * page as one raw block. Hadoop writes frames: the length of a frame's content, and then blocks,
 * each after its own length.
 */
@SuppressWarnings("deprecation") // CodecFactory can be extended only with its BytesDecompressor.
final class ParquetCodecs extends CodecFactory {
  ParquetCodecs(Configuration conf) {
    super(conf, 0);
  }

  @Override
  protected BytesDecompressor createDecompressor(CompressionCodecName codec) {
    return codec == CompressionCodecName.LZ4 ? new Lz4() : super.createDecompressor(codec);
  }

  private static final class Lz4 extends BytesDecompressor {
    private final Lz4Decompressor blocks = new Lz4Decompressor();

    @Override
    public BytesInput decompress(BytesInput page, int length) throws IOException {
      ByteBuffer content = ByteBuffer.allocate(length);
      decompress(ByteBuffer.wrap(page.toByteArray()), (int) page.size(), content, length);
      return BytesInput.from(content.array());
    }

    @Override
    public void decompress(ByteBuffer source, int stored, ByteBuffer target, int length)
        throws IOException {
      ByteBuffer in = take(source, stored);
      ByteBuffer out = take(target, length);
      // A raw block begins with a count of literals, and so would be a frame of 256 MiB or more.
      if (stored >= Integer.BYTES && in.getInt(0) >= 0 && in.getInt(0) <= length) {
        while (out.hasRemaining() && in.hasRemaining()) {
          for (int end = out.position() + in.getInt(); out.position() < end; ) {
            blocks.decompress(take(in, in.getInt()), out);
          }
        }
      } else {
        blocks.decompress(in, out);
      }
      if (out.hasRemaining()) {
        throw new IOException("a page in LZ4 is cut short");
      }
    }

    @Override
    public void release() {}

    private static ByteBuffer take(ByteBuffer buffer, int bytes) {
      ByteBuffer taken = buffer.slice(buffer.position(), bytes);
      buffer.position(buffer.position() + bytes);
      return taken;
    }
  }
}
