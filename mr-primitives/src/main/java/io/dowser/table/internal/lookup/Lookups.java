package io.dowser.table.internal.lookup;

import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.FoundRow;
import io.dowser.avro.RowQuery;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.kernel.Packed;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Builds the jobs that look rows and values up. */
public final class Lookups {
  static final String WANTED = "wanted";
  static final String COLUMNS = "columns";

  private Lookups() {}

  /** Writes a {@link FoundRow} for each id. They must be in rising order. */
  public static JobSpec rows(Table table, long[] ids, Resources resources) {
    return table
        .scannedBy(JobSpec.of(RowLookupMapper.class, resources), resources)
        .broadcast(WANTED, List.of(new RowQuery(Packed.of(ids, ids.length))));
  }

  /**
   * Writes a {@link DictionaryEntry} for each code that is asked for, and for each key one from
   * each page that begins before it.
   */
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
