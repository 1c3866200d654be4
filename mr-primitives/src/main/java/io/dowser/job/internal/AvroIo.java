package io.dowser.job.internal;

import io.dowser.avro.Route;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.mapred.FsInput;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Opens Avro files on Hadoop's file systems, and turns small records into text and back. */
public final class AvroIo {
  /** Avro's default model may not see the job jar, which Hadoop loads apart from its own. */
  private static final SpecificData MODEL = new SpecificData(Route.class.getClassLoader());

  private AvroIo() {}

  public static DataFileReader<SpecificRecord> open(Configuration conf, Path file)
      throws IOException {
    FsInput input = new FsInput(file, conf);
    try {
      return new DataFileReader<>(input, new SpecificDatumReader<>(MODEL));
    } catch (IOException | AvroRuntimeException e) {
      input.close();
      throw new IOException(file + " is not a readable Avro file: " + e.getMessage(), e);
    }
  }

  public static DataFileWriter<SpecificRecord> create(Configuration conf, Path file, Schema schema)
      throws IOException {
    return new DataFileWriter<SpecificRecord>(new SpecificDatumWriter<>(schema, MODEL))
        .create(schema, file.getFileSystem(conf).create(file));
  }

  /** Returns the one schema, or the union of several. */
  public static Schema anyOf(List<Schema> schemas) {
    return schemas.size() == 1 ? schemas.get(0) : Schema.createUnion(schemas);
  }

  /** Returns a record as text that is safe in a Hadoop configuration, whatever it holds. */
  public static String toText(SpecificRecord record) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    try {
      new SpecificDatumWriter<SpecificRecord>(record.getSchema(), MODEL).write(record, encoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  public static <T extends SpecificRecord> T fromText(String text, Class<T> type)
      throws IOException {
    Schema schema = MODEL.getSchema(type);
    return new SpecificDatumReader<T>(schema, schema, MODEL)
        .read(null, DecoderFactory.get().binaryDecoder(Base64.getDecoder().decode(text), null));
  }
}
