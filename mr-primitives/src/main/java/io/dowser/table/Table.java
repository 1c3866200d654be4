package io.dowser.table;

import io.dowser.InputException;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.TableDescription;
import io.dowser.avro.TableView;
import io.dowser.internal.Messages;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.job.internal.DamagedFileException;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.TableCheck;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * An encoded table on a Hadoop file system, with a choice of its columns and a rule for nulls.
 * Every method that takes a column numbers the chosen ones from 0.
 */
public final class Table {
  /** The version of the stored layout that this release writes. */
  public static final int FORMAT_VERSION = 1;

  /** The file in a table's folder that describes it. */
  public static final String DESCRIPTION = "table.avro";

  private final Path folder;
  private final TableDescription description;
  private final List<Integer> columns;
  private final Nulls nulls;

  private Table(Path folder, TableDescription description, List<Integer> columns, Nulls nulls) {
    this.folder = folder;
    this.description = description;
    this.columns = columns;
    this.nulls = nulls;
  }

  /**
   * Opens the table in a folder that {@code dowser encode} wrote, or the file that describes it.
   * Given the folder, it also checks that the table's files are whole. Given the file, it reads
   * only that.
   *
   * @throws InputException if the table is damaged, or of a later format
   */
  public static Table open(Configuration conf, Path path) throws IOException {
    FileStatus status = path.getFileSystem(conf).getFileStatus(path);
    Path file = status.isDirectory() ? new Path(status.getPath(), DESCRIPTION) : status.getPath();
    try {
      Table table = read(conf, file);
      // A table that a program put together itself may have no dictionary.
      if (status.isDirectory() && table.isLaidOutByEncode()) {
        new TableCheck(conf, file, table.description).verifyWithChecksums();
      }
      return table;
    } catch (DamagedFileException e) {
      throw e.withRemedy(TableCheck.REMEDY);
    }
  }

  private static Table read(Configuration conf, Path file) throws IOException {
    if (!file.getFileSystem(conf).exists(file)) {
      throw new DamagedFileException(file, "the file is missing");
    }
    List<TableDescription> found = RecordFiles.read(conf, List.of(file), TableDescription.class);
    if (found.size() != 1) {
      throw new DamagedFileException(file, "it has no description of a table");
    }
    TableDescription description = found.get(0);
    if (description.getFormatVersion() > FORMAT_VERSION) {
      throw new InputException(
          "%s has format version %d, and this Dowser reads up to %d. Upgrade Dowser, or encode the table again."
              .formatted(Messages.path(file), description.getFormatVersion(), FORMAT_VERSION));
    }
    List<Integer> all = IntStream.range(0, description.getColumns().size()).boxed().toList();
    return new Table(file.getParent(), description, all, Nulls.EQUAL);
  }

  /** Returns the table with only the given columns, in the given order. */
  public Table select(int... chosen) {
    return new Table(
        folder, description, Arrays.stream(chosen).mapToObj(columns::get).toList(), nulls);
  }

  /**
   * Returns the positions of the columns that pass a test, those with the smallest classes first.
   */
  public int[] mostSelectiveFirst(IntPredicate wanted) {
    return IntStream.range(0, columnCount())
        .filter(wanted)
        .boxed()
        .sorted(Comparator.comparingLong(this::agreeingPairs))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  public Table withNulls(Nulls rule) {
    return new Table(folder, description, columns, rule);
  }

  /** Returns the description of the whole stored table, whatever columns are chosen. */
  public TableDescription description() {
    return description;
  }

  public Nulls nulls() {
    return nulls;
  }

  public long rows() {
    return description.getRows();
  }

  public int columnCount() {
    return columns.size();
  }

  public ColumnDescription column(int column) {
    return description.getColumns().get(columns.get(column));
  }

  public List<String> names() {
    return IntStream.range(0, columnCount()).mapToObj(column -> column(column).getName()).toList();
  }

  /** Returns the number of unordered pairs of rows that agree on a column, under the null rule. */
  public long agreeingPairs(int column) {
    long nullPairs = nulls == Nulls.EQUAL ? Numbers.pairs(column(column).getNulls()) : 0;
    return Numbers.saturatedSum(column(column).getEqualPairs(), nullPairs);
  }

  /** Tells whether all rows agree on a column, under the null rule. */
  public boolean isConstant(int column) {
    ColumnDescription described = column(column);
    return rows() == 1
        || (described.getNulls() == 0 && described.getDistinct() == 1)
        || (described.getNulls() == rows() && nulls == Nulls.EQUAL);
  }

  /** Returns the memory that the chosen columns take when a task loads them. */
  public long loadedBytes() {
    return rows() * RowMatrix.bytesPerRow(columnCount());
  }

  public List<Path> rowFiles() {
    return resolve(description.getRowFiles());
  }

  public List<Path> dictionaryFiles() {
    return resolve(description.getDictionaryFiles());
  }

  /** Returns what a task needs to know of the choice of columns and the null rule. */
  public TableView view() {
    return new TableView(columns, nulls == Nulls.DISTINCT, rows());
  }

  /** Makes the table's blocks the input of a job's mappers, which use a {@link TableAccess}. */
  public JobSpec scannedBy(JobSpec job, Resources resources) {
    int tasks = (int) Math.min(resources.workers(), description.getBlocks());
    return job.read(rowFiles(), tasks).parameter(view());
  }

  /** Sends the whole table to every task of a job, for {@link TableAccess#load}. */
  public JobSpec broadcastTo(JobSpec job) {
    return job.broadcastFiles(TableAccess.BROADCAST, rowFiles()).parameter(view());
  }

  private List<Path> resolve(List<String> files) {
    return files.stream().map(file -> new Path(folder, file)).toList();
  }

  private boolean isLaidOutByEncode() {
    return description.getRowFiles().stream().anyMatch(file -> file.startsWith("rows/"));
  }
}
