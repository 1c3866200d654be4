package io.dowser.table.internal.lookup;

import io.dowser.avro.DictionaryEntry;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Builds the job that looks values up. */
public final class Lookups {
  static final String WANTED = "wanted";
  static final String COLUMNS = "columns";

  private Lookups() {}

  /** Writes a {@link DictionaryEntry} for each code that is asked for. */
  public static JobSpec values(
      Configuration conf, Table table, List<DictionaryEntry> questions, Resources resources)
      throws IOException {
    return JobSpec.of(ValueLookupMapper.class, resources)
        .read(
            table.dictionaryFiles(),
            resources.tasksFor(RecordFiles.bytes(conf, table.dictionaryFiles())))
        .broadcast(COLUMNS, table.description().getColumns())
        .broadcast(WANTED, questions);
  }
}
