package io.dowser.algorithms.internal.search;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.avro.CodeMap;
import io.dowser.avro.RowBlock;
import io.dowser.avro.SharedRange;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.internal.Lists;
import io.dowser.table.Table;
import io.dowser.table.internal.align.SharedDictionary;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;

/**
 * Gives all columns shared codes in two jobs, and then lets another plan compare different columns.
 */
public final class CrossColumnPlan implements Plan {
  public static final String ALIGN = "align";
  public static final String REALIGN = "realign";

  private final Table table;
  private final Function<DenialSpace, Plan> search;

  public CrossColumnPlan(Table table, Function<DenialSpace, Plan> search) {
    this.table = table;
    this.search = search;
  }

  @Override
  public Next next(Step step) throws IOException {
    if (step.lastStage().equals(Step.START)) {
      return Next.stage(ALIGN, SharedDictionary.alignJob(step.conf(), table, step.resources()));
    }
    List<Path> ranges = step.files(ALIGN, SharedRange.class);
    SharedDictionary dictionary =
        new SharedDictionary(RecordFiles.read(step.conf(), ranges, SharedRange.class));
    if (step.lastStage().equals(ALIGN)) {
      return Next.stage(
          REALIGN,
          SharedDictionary.realignJob(table, step.files(CodeMap.class), ranges, step.resources()));
    }
    Table aligned =
        Primitives.derivedTable(
                step, table, table.description().getColumns(), step.files(REALIGN, RowBlock.class))
            .select(Lists.toInts(table.view().getColumns()));
    return search
        .apply(
            new DenialSpace(
                aligned,
                step.settings(),
                (left, right) -> dictionary.areComparable(table, left, right)))
        .next(step);
  }
}
