package io.dowser.primitives.eqclass;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ClassRequest;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.Intersection;
import io.dowser.avro.JoinForm;
import io.dowser.avro.JoinRequest;
import io.dowser.avro.LabelRequest;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Lists;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.Triangle;
import io.dowser.table.Table;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * Builds the jobs of genEQClass. Each writes {@link ClassCount} records and, if asked for members,
 * {@link EquivalenceClasses}.
 */
public final class GenEqClass {
  private final Resources resources;
  private final ClassRequest request;

  private GenEqClass(Resources resources, ClassRequest request) {
    this.resources = resources;
    this.request = request;
  }

  /** Asks for the number of classes alone. */
  public static GenEqClass counts(Resources resources) {
    return new GenEqClass(resources, new ClassRequest(false, Long.MAX_VALUE));
  }

  /** Asks for the classes with their rows, and for their number. */
  public static GenEqClass members(Resources resources) {
    return new GenEqClass(resources, new ClassRequest(true, Long.MAX_VALUE));
  }

  /** Also asks for the classes of single columns that have at least n rows. */
  public GenEqClass listingLargeFrom(long rows) {
    return new GenEqClass(resources, new ClassRequest(request.getMembers(), rows));
  }

  /** Deals the column sets to map tasks that each hold the table. */
  public JobSpec fromData(Table table, List<ColumnSet> sets) {
    return table
        .broadcastTo(JobSpec.of(ClassMapper.class, resources))
        .tasks(Lists.deal(sets, resources.workers()))
        .parameter(request);
  }

  /** Shuffles the rows by their key for each column set. No task holds the table or a class. */
  public JobSpec byGroupBy(Table table, List<ColumnSet> sets) {
    long columns = sets.stream().mapToLong(set -> set.getColumns().size() + 1).sum();
    return table
        .scannedBy(JobSpec.of(GroupByMapper.class, resources), resources)
        .broadcast(GroupByMapper.SETS, sets)
        .reduce(GroupByReducer.class, resources.workers(), GroupBlock.getClassSchema())
        .shuffleBytes(columns * (2 * table.rows() + 32))
        .parameter(request);
  }

  /**
   * Intersects stored partitions, which a triangle join brings together. It always gives members.
   *
   * @param partitions files that {@link #fromData} or this job wrote, with one record a partition
   * @param bytes their size
   */
  public JobSpec byIntersection(
      Table table, List<Path> partitions, long bytes, List<Intersection> wanted) {
    // In memory a row takes four bytes, about twice what it does in a file.
    int side = Triangle.side(resources.workers(), 2 * bytes, resources.budgetBytes());
    return JobSpec.of(IntersectMapper.class, resources)
        .read(partitions, resources.tasksFor(bytes))
        .parameter(table.view())
        .parameter(new JoinRequest(JoinForm.TRIANGLE, side, List.of()))
        .broadcast(IntersectMapper.WANTED, wanted)
        .reduce(
            IntersectReducer.class,
            Triangle.reducers(Triangle.cells(side), resources.workers()),
            EquivalenceClasses.getClassSchema())
        .shuffleBytes(bytes * side);
  }

  /**
   * Lines stored partitions up row by row, for a task that cannot hold one whole. The job writes
   * the blocks of a table that has the given table's columns and then, for each set, a column of
   * class labels. {@link #byGroupBy} on two such columns intersects their partitions.
   */
  public JobSpec labels(Table table, List<Path> partitions, List<Integer> sets) {
    long rowBytes = RowMatrix.bytesPerRow(table.columnCount() + sets.size());
    int blockRows = Numbers.clamp(resources.budgetBytes() / 4 / rowBytes, 2, 1 << 16);
    return JobSpec.of(LabelMapper.class, resources)
        .read(
            Stream.concat(table.rowFiles().stream(), partitions.stream()).toList(),
            resources.workers())
        .parameter(table.view())
        .broadcast(LabelMapper.REQUEST, List.of(new LabelRequest(sets, blockRows)))
        .reduce(LabelReducer.class, resources.workers(), GroupBlock.getClassSchema())
        .shuffleBytes(table.rows() * rowBytes);
  }

  /** Adds up the counts of a job's output, for sets numbered from 0: each set's surplus rows. */
  public static long[] surpluses(List<ClassCount> counts, int sets) {
    long[] surpluses = new long[sets];
    counts.forEach(count -> surpluses[count.getSet()] += count.getSurplus());
    return surpluses;
  }
}
