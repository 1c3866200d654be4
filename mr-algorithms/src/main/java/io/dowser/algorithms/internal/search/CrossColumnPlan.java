package io.dowser.algorithms.internal.search;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.avro.CodeMap;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.RowBlock;
import io.dowser.avro.SharedRange;
import io.dowser.job.RecordFiles;
import io.dowser.table.Table;
import io.dowser.table.internal.align.SharedDictionary;
import java.io.IOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * Gives all columns shared codes in two jobs, and then lets another plan compare different columns.
 */
public final class CrossColumnPlan implements Plan {
  public static final String ALIGN = "align";
  public static final String REALIGN = "realign";
  public static final List<String> STAGES = List.of(ALIGN, REALIGN);

  private final Table table;
  private final BiFunction<Table, SharedDictionary, Plan> then;

  /**
   * Makes the plan.
   *
   * @param then makes the other plan, from a table that has the chosen columns, and then each again
   *     in shared codes
   */
  public CrossColumnPlan(Table table, BiFunction<Table, SharedDictionary, Plan> then) {
    this.table = table;
    this.then = then;
  }

  @Override
  public Next next(Step step) throws IOException {
    if (step.outputs(ALIGN).isEmpty()) {
      return Next.stage(ALIGN, SharedDictionary.alignJob(step.conf(), table, step.resources()));
    }
    List<Path> ranges = step.files(ALIGN, SharedRange.class);
    SharedDictionary dictionary =
        new SharedDictionary(RecordFiles.read(step.conf(), ranges, SharedRange.class));
    if (step.outputs(REALIGN).isEmpty()) {
      return Next.stage(
          REALIGN,
          SharedDictionary.realignJob(
              table, step.files(ALIGN, CodeMap.class), ranges, step.resources()));
    }
    List<ColumnDescription> stored = table.description().getColumns();
    List<Integer> chosen = table.view().getColumns();
    Table aligned =
        step.derive(
                table,
                Stream.concat(stored.stream(), stored.stream()).toList(),
                step.files(REALIGN, RowBlock.class),
                List.of())
            .select(
                Stream.concat(
                        chosen.stream(), chosen.stream().map(column -> stored.size() + column))
                    .mapToInt(Integer::intValue)
                    .toArray());
    return then.apply(aligned, dictionary).next(step);
  }
}
