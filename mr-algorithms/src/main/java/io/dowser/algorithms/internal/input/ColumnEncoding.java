package io.dowser.algorithms.internal.input;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.internal.BlockEncoding;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.EncodeProgress;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.RangeSummary;
import io.dowser.avro.internal.RankRequest;
import io.dowser.avro.internal.SurveyScope;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.job.RecordFiles;
import io.dowser.scan.internal.ScanJob;
import io.dowser.table.Table;
import io.dowser.table.internal.encode.BlockEncoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Encodes some columns of a table that a scan has proved, in the three stages of {@link
 * EncodePlan}. It keeps no state, since the types are known.
 */
public final class ColumnEncoding {
  private final TableScan table;
  private final List<ColumnRequest> scanned = new ArrayList<>();
  private final int first;

  /**
   * Takes the columns that conditions read, and those to encode. All have their formats as their
   * guesses.
   */
  public ColumnEncoding(TableScan table, List<ColumnRequest> read, List<ColumnRequest> encoded) {
    this.table = table;
    this.first = read.size();
    Stream.concat(read.stream(), encoded.stream())
        .forEach(
            column ->
                scanned.add(ColumnRequest.newBuilder(column).setSurvey(SurveyScope.NONE).build()));
    scanned.subList(first, scanned.size()).forEach(column -> column.setFormat(column.getGuess()));
    // Text that is read as numbers is ranked from its cells, though it came with a type.
    scanned.subList(first, scanned.size()).stream()
        .filter(
            column ->
                column.getVerbatim() && table.facts(column.getName()).getNote().getNullTokensOnly())
        .forEach(column -> column.setOrigin(TypeOrigin.RULE));
  }

  /** Returns the next stage, or else what a plan makes of the encoded columns. */
  public Next next(Step step, Function<Table, Plan> then) throws IOException {
    ScanJob job = new ScanJob(step.resources());
    ScanJob.Input input = table.addTo(job, scanned);
    input.add(new BlockEncoder(new BlockEncoding(first, false)));
    if (step.isDue(Stage.PARSE, scanned)) {
      return Next.stage(Stage.PARSE, job.spec());
    }
    List<RangeSummary> summaries =
        RecordFiles.read(
            step.conf(), step.files(Stage.PARSE, RangeSummary.class), RangeSummary.class);
    summaries.sort(Comparator.comparing(RangeSummary::getRange));
    summaries.forEach(range -> range.setColumns(range.getColumns().subList(first, scanned.size())));
    EncodeProgress state = table.encoding();
    RankRequest request = state.getRequest();
    request.setParse(
        ParseRequest.newBuilder(input.request())
            .setColumns(scanned.subList(first, scanned.size()))
            .build());
    long blocks = 0;
    for (int range = 0; range < summaries.size(); range++) {
      if (table.encoded().isEmpty()) {
        request.getPlaces().get(range).setFirstBlock(blocks);
      }
      blocks += summaries.get(range).getBlocks();
    }
    state.getTable().setBlocks(blocks);
    if (step.isDue(Stage.RANK, scanned)) {
      table.verify(summaries);
      if (summaries.stream().mapToLong(RangeSummary::getRows).sum() != table.rows()) {
        throw WantedRows.changed("The input");
      }
      return Next.stage(Stage.RANK, RankJobs.rank(step, request, summaries, true));
    }

    if (step.isDue(Stage.RECODE, scanned)) {
      return Next.stage(Stage.RECODE, EncodePlan.recode(step, state));
    }
    EncodePlan.describe(step, state);
    return then.apply(
            step.open(EncodePlan.withFiles(step, state.getTable()))
                .withNulls(step.settings().get(Option.NULLS)))
        .next(step);
  }
}
