package io.dowser.algorithms.internal.engine;

import io.dowser.avro.TableDescription;
import io.dowser.avro.internal.Checkpoint;
import io.dowser.job.internal.DamagedFileException;
import io.dowser.table.Table;
import io.dowser.table.internal.TableCheck;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The encoded table of a run: a stored one that is its input, or one in the run's own folder. */
final class RunTable {
  private RunTable() {}

  static Table open(Configuration conf, Checkpoint checkpoint) throws IOException {
    Path file = new Path(checkpoint.getTable());
    Table table = Table.open(conf, file);
    RunPaths paths = RunPaths.around(file);
    TableDescription description = table.description();
    description.setRowFiles(paths.locate(description.getRowFiles()));
    description.setDictionaryFiles(paths.locate(description.getDictionaryFiles()));
    return table;
  }

  /** Fails unless the table's files hold every row and every value once. */
  static void verify(Configuration conf, Checkpoint checkpoint, boolean withChecksums)
      throws IOException {
    TableCheck check =
        new TableCheck(conf, new Path(checkpoint.getTable()), open(conf, checkpoint).description());
    try {
      if (withChecksums) {
        check.verifyWithChecksums();
      } else {
        check.verify();
      }
    } catch (DamagedFileException e) {
      if (UserPaths.isEncoded(checkpoint.getInputs().get(0))) {
        throw e.withRemedy(TableCheck.REMEDY);
      }
      throw e;
    }
  }
}
