package io.dowser.table;

import io.dowser.RunException;
import io.dowser.avro.RowBlock;
import io.dowser.avro.TableView;
import io.dowser.job.RecordFiles;
import io.dowser.job.Tasks;
import io.dowser.job.internal.Broadcast;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Lists;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** A task's access to the rows of the {@link Table} that its job was given. */
public final class TableAccess {
  static final String BROADCAST = "table";

  /** Embedded tasks share a JVM, and so one copy of the table, also from job to job. */
  private static SoftReference<Loaded> shared = new SoftReference<>(null);

  private record Loaded(List<String> files, TableView view, RowMatrix rows) {}

  private final TaskAttemptContext context;
  private final TableView view;
  private final int[] columns;

  private TableAccess(TaskAttemptContext context, TableView view) {
    this.context = context;
    this.view = view;
    this.columns = Lists.toInts(view.getColumns());
  }

  public static TableAccess of(TaskAttemptContext context) throws IOException {
    return new TableAccess(context, Tasks.parameter(context, TableView.class));
  }

  public int columnCount() {
    return columns.length;
  }

  public long rows() {
    return view.getRows();
  }

  public Nulls nulls() {
    return view.getNullsDistinct() ? Nulls.DISTINCT : Nulls.EQUAL;
  }

  /** Returns the chosen columns of a stored block. */
  public RowBlock project(RowBlock stored) {
    return RowBlocks.project(stored, columns);
  }

  /** Returns an empty matrix for projected blocks. */
  public RowMatrix newMatrix() {
    return new RowMatrix(columns.length, nulls(), 0);
  }

  /** Returns the chosen columns of the whole broadcast table, each row at its id. Read it only. */
  public RowMatrix load() throws IOException {
    List<Path> files = Broadcast.receive(context, BROADCAST);
    List<String> identity = new ArrayList<>();
    for (Path file : files) {
      FileStatus status = file.getFileSystem(context.getConfiguration()).getFileStatus(file);
      identity.add(file + " " + status.getLen() + " " + status.getModificationTime());
    }
    synchronized (TableAccess.class) {
      Loaded loaded = shared.get();
      if (loaded == null || !loaded.files().equals(identity) || !loaded.view().equals(view)) {
        shared.clear();
        loaded = new Loaded(identity, view, read(files));
        remember(loaded);
      }
      return loaded.rows();
    }
  }

  private static void remember(Loaded loaded) {
    shared = new SoftReference<>(loaded);
  }

  private RowMatrix read(List<Path> files) throws IOException {
    RowMatrix matrix = new RowMatrix(columns.length, nulls(), Math.toIntExact(rows()));
    AtomicLong read = new AtomicLong();
    RecordFiles.forEach(
        context.getConfiguration(),
        files,
        RowBlock.class,
        block -> {
          matrix.put(Math.toIntExact(block.getFirstRow()), project(block));
          read.addAndGet(block.getRows());
          context.progress();
        });
    if (read.get() != rows()) {
      throw new RunException(
          "The encoded table has %d of its %d rows. Encode it again."
              .formatted(read.get(), rows()));
    }
    return matrix;
  }
}
