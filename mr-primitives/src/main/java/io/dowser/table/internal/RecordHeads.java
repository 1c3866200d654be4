package io.dowser.table.internal;

import io.dowser.job.internal.AvroIo;
import io.dowser.job.internal.DamagedFileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/**
 * Reads the first bytes of each record in an Avro file, and seeks past the rest. Dowser ends an
 * Avro block with the record that takes it past 64,000 bytes, so all of a block's records begin in
 * its first 64 KiB.
 */
public final class RecordHeads {
  private static final int WINDOW = 1 << 16;
  private static final int SYNC = DataFileConstants.SYNC_SIZE;

  /** Takes a decoder at the start of a record, and reads no more than a few fields. */
  @FunctionalInterface
  interface Visitor {
    void visit(BinaryDecoder head) throws IOException;
  }

  private RecordHeads() {}

  /** Fails unless a file holds only records of a schema, in blocks that are whole. */
  public static void verify(Configuration conf, Path file, Schema schema) throws IOException {
    forEach(conf, file, schema, head -> {});
  }

  /** Visits the records of a file that must hold only those of a schema. */
  static void forEach(Configuration conf, Path file, Schema schema, Visitor visitor)
      throws IOException {
    try (DataFileReader<SpecificRecord> reader = AvroIo.open(conf, file)) {
      if (!reader.getSchema().getFullName().equals(schema.getFullName())) {
        throw new DamagedFileException(file, "its records are not of the type " + schema.getName());
      }
      String codec = reader.getMetaString(DataFileConstants.CODEC);
      if (reader.getSchema().equals(schema)
          && (codec == null || codec.equals(DataFileConstants.NULL_CODEC))) {
        seekThrough(conf, file, reader.previousSync(), schema, visitor);
      } else {
        decodeAll(reader, schema, visitor);
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void seekThrough(
      Configuration conf, Path file, long firstBlock, Schema schema, Visitor visitor)
      throws IOException {
    long length = file.getFileSystem(conf).getFileStatus(file).getLen();
    try (FSDataInputStream in = file.getFileSystem(conf).open(file)) {
      byte[] sync = read(in, firstBlock - SYNC, SYNC);
      for (long at = firstBlock; at < length; ) {
        // An Avro block is its count of records, its size, the records, and the file's sync marker.
        byte[] window = read(in, at, (int) Math.min(WINDOW, length - at));
        long size = visitBlock(file, window, length - at, schema, visitor);
        if (!Arrays.equals(read(in, at + size, SYNC), sync)) {
          throw new DamagedFileException(file, "a block does not end where it should");
        }
        at += size + SYNC;
      }
    }
  }

  /** Returns the length of the block that a window begins with, less its sync marker. */
  private static long visitBlock(
      Path file, byte[] window, long left, Schema schema, Visitor visitor)
      throws DamagedFileException {
    try {
      BinaryDecoder block = DecoderFactory.get().binaryDecoder(window, null);
      long records = block.readLong();
      long size = block.readLong();
      int header = window.length - block.inputStream().available();
      if (records > 0 && size > 0 && size <= left - header - SYNC) {
        for (long record = 0; record < records; record++) {
          if (record > 0) {
            GenericDatumReader.skip(schema, block);
          }
          int unread = block.inputStream().available();
          visitor.visit(
              DecoderFactory.get().binaryDecoder(window, window.length - unread, unread, null));
        }
        return header + size;
      }
    } catch (IOException | RuntimeException e) {
      throw new DamagedFileException(file, "a block cannot be decoded");
    }
    throw new DamagedFileException(file, "it ends too soon");
  }

  /** For a file that is compressed, or was written before a field was added. */
  private static void decodeAll(
      DataFileReader<SpecificRecord> reader, Schema schema, Visitor visitor) throws IOException {
    SpecificDatumWriter<SpecificRecord> writer = new SpecificDatumWriter<>(schema);
    while (reader.hasNext()) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      writer.write(reader.next(), EncoderFactory.get().directBinaryEncoder(bytes, null));
      visitor.visit(DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null));
    }
  }

  private static byte[] read(FSDataInputStream in, long position, int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(position, bytes);
    return bytes;
  }
}
