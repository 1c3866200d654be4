package io.dowser.primitives.eqclass;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ClassRequest;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.GroupBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.kernel.internal.Lists;
import io.dowser.table.Table;
import java.util.List;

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

  /** Also asks for the classes of single columns that have at least so many rows. */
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
    return groupBy(
        table.scannedBy(JobSpec.of(GroupByMapper.class, resources), resources), table.rows(), sets);
  }

  private JobSpec groupBy(JobSpec scan, long rows, List<ColumnSet> sets) {
    long columns = sets.stream().mapToLong(set -> set.getColumns().size() + 1).sum();
    return scan.broadcast(GroupByMapper.SETS, sets)
        .reduce(GroupByReducer.class, resources.workers(), GroupBlock.getClassSchema())
        .shuffleBytes(columns * (2 * rows + 32))
        .parameter(request);
  }

  /** Adds up the counts of a job's output, for sets numbered from 0: each set's surplus rows. */
  public static long[] surpluses(List<ClassCount> counts, int sets) {
    long[] surpluses = new long[sets];
    counts.forEach(count -> surpluses[count.getSet()] += count.getSurplus());
    return surpluses;
  }
}
