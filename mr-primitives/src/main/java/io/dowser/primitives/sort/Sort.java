package io.dowser.primitives.sort;

import io.dowser.avro.ByteStringList;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;
import io.dowser.avro.RowBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.job.internal.AvroIo;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.internal.Lists;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Builds the jobs of sort. Read in the order of their names, a job's output files hold the total
 * order. Cut points come from a sample of blocks, as in TeraSort.
 */
public final class Sort {
  private static final int KEYS_PER_RANGE = 256;
  private static final int SAMPLED_BLOCKS = 32;

  /** The memory that a reducer needs for an element, as a multiple of its bytes in a file. */
  private static final int SWELLING = 8;

  private Sort() {}

  /** Sorts the {@link EvidenceBlock} records of some files by the size of their sets. */
  public static JobSpec evidenceBySize(Configuration conf, List<Path> files, Resources resources)
      throws IOException {
    return job(
        conf,
        files,
        record -> RecordKeys.of((EvidenceBlock) record),
        JobSpec.of(EvidenceSortMapper.class, resources),
        EvidenceSortReducer.class,
        resources);
  }

  /**
   * Sorts a table's rows by its chosen columns, nulls first. With the columns of a left side first,
   * it sorts the rows inside each of that side's classes by the others.
   */
  public static JobSpec rows(Configuration conf, Table table, Resources resources)
      throws IOException {
    int[] columns = Lists.toInts(table.view().getColumns());
    JobSpec job = JobSpec.of(RowSortMapper.class, resources).parameter(table.view());
    return job(
        conf,
        table.rowFiles(),
        record -> RecordKeys.of(RowBlocks.project((RowBlock) record, columns)),
        job,
        RowSortReducer.class,
        resources);
  }

  private static JobSpec job(
      Configuration conf,
      List<Path> files,
      Function<SpecificRecord, KeyBlock> keys,
      JobSpec mapSide,
      Class<? extends SortReducer<?>> reducer,
      Resources resources)
      throws IOException {
    long bytes = RecordFiles.bytes(conf, files);
    int tasks = resources.tasksFor(bytes);
    return mapSide
        .read(files, tasks)
        .broadcast(
            SortMapper.CUT_POINTS,
            List.of(cutPoints(conf, files, keys.andThen(KeyBlock::getKeys), resources).toRecord()))
        .reduce(reducer, tasks, KeyBlock.getClassSchema())
        .shuffleBytes(2 * bytes);
  }

  /**
   * Cuts the keys of the records in some files into ranges that fit the budget, by a sample of
   * them.
   */
  public static CutPoints cutPoints(
      Configuration conf,
      List<Path> files,
      Function<SpecificRecord, ByteStringList> keys,
      Resources resources)
      throws IOException {
    long bytes = RecordFiles.bytes(conf, files);
    int ranges =
        Numbers.clamp(
            Numbers.ceilDiv(bytes * SWELLING, resources.budgetBytes()),
            resources.tasksFor(bytes),
            1 << 16);
    ByteStrings sample = new ByteStrings();
    for (int place = 0; place < SAMPLED_BLOCKS && ranges > 1; place++) {
      Optional<SpecificRecord> block = recordAt(conf, files, bytes * place / SAMPLED_BLOCKS);
      if (block.isPresent()) {
        ByteStrings all = ByteStrings.from(keys.apply(block.get()));
        for (int key = 0; key < ranges * KEYS_PER_RANGE / SAMPLED_BLOCKS; key++) {
          sample.add(all, Numbers.bucket(sample.size(), all.size()));
        }
      }
    }
    return CutPoints.choose(sample, ranges);
  }

  /** Returns the first record that begins after an offset of the files, taken end to end. */
  private static Optional<SpecificRecord> recordAt(
      Configuration conf, List<Path> files, long offset) throws IOException {
    long left = offset;
    for (Path file : files) {
      long length = RecordFiles.bytes(conf, List.of(file));
      if (left < length) {
        try (DataFileReader<SpecificRecord> reader = AvroIo.open(conf, file)) {
          reader.sync(left);
          return reader.hasNext() ? Optional.of(reader.next()) : Optional.empty();
        }
      }
      left -= length;
    }
    return Optional.empty();
  }
}
