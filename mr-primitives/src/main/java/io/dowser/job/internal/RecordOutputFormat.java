package io.dowser.job.internal;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.security.TokenCache;

/**
 * Writes each type of Avro record to files of its own, such as RowBlock-r-00000.avro. The record is
 * the key, or the value if a mapper that could feed a shuffle has no reducer.
 */
public final class RecordOutputFormat extends OutputFormat<AvroKey<SpecificRecord>, Object> {
  /** The output folder, as {@link PathLists} spells it. */
  public static final String FOLDER = "dowser.job.output";

  @Override
  public void checkOutputSpecs(JobContext job) throws IOException {
    Configuration conf = job.getConfiguration();
    Path folder = folder(job);
    TokenCache.obtainTokensForNamenodes(job.getCredentials(), new Path[] {folder}, conf);
    if (folder.getFileSystem(conf).exists(folder)) {
      throw new FileAlreadyExistsException("The output folder " + folder + " exists already");
    }
  }

  @Override
  public CostCommitter getOutputCommitter(TaskAttemptContext context) throws IOException {
    return new CostCommitter(folder(context), context);
  }

  @Override
  public RecordWriter<AvroKey<SpecificRecord>, Object> getRecordWriter(TaskAttemptContext context)
      throws IOException {
    CostCommitter committer = getOutputCommitter(context);
    return writer(context.getConfiguration(), schema -> committer.taskFile(context, schema));
  }

  /** Names the file for the records of one type. */
  @FunctionalInterface
  interface FileNames {
    Path of(Schema schema) throws IOException;
  }

  static RecordWriter<AvroKey<SpecificRecord>, Object> writer(Configuration conf, FileNames names) {
    Map<String, DataFileWriter<SpecificRecord>> writers = new HashMap<>();
    return new RecordWriter<>() {
      @Override
      public void write(AvroKey<SpecificRecord> key, Object value) throws IOException {
        SpecificRecord record =
            value instanceof AvroValue<?> routed ? (SpecificRecord) routed.datum() : key.datum();
        Schema schema = record.getSchema();
        DataFileWriter<SpecificRecord> writer = writers.get(schema.getName());
        if (writer == null) {
          writer = AvroIo.create(conf, names.of(schema), schema);
          writers.put(schema.getName(), writer);
        }
        writer.append(record);
      }

      @Override
      public void close(TaskAttemptContext unused) throws IOException {
        for (DataFileWriter<SpecificRecord> writer : writers.values()) {
          writer.close();
        }
      }
    };
  }

  private static Path folder(JobContext job) {
    return PathLists.parse(job.getConfiguration().get(FOLDER)).get(0);
  }
}
