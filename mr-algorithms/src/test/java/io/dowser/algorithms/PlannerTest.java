package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.RunException;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.RowBlock;
import io.dowser.avro.TableDescription;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.Table;
import io.dowser.testing.Oracle;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.MRConfig;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.junit.Rule;
import org.junit.Test;

/** The planner on tables whose descriptions claim any size. Each run stops once it has its plan. */
public class PlannerTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void explainsItsChoiceAndEveryLoserAndThenAnswers() throws IOException {
    TestTable table = TestTable.varying(1, 100, 5);
    List<String> told = new ArrayList<>();
    RunListener listener =
        new RunListener() {
          @Override
          public void planExplained(String text) {
            told.add(text);
          }
        };

    try (Result result =
        Dowser.run(
            sandbox.conf(),
            sandbox.on(Command.FD, table.toCsv()).with(Option.EXPLAIN, true),
            listener)) {
      assertThat(result.count()).isEqualTo(new Oracle(table, false, 9).rules(Command.FD).size());
    }

    assertThat(told)
        .singleElement()
        .asString()
        .startsWith("Plan: pivot, large memory.\nStages after encoding: all-pairs.\n")
        .containsPattern(
            "tane ldp1, small memory +\\d+ +[\\d.]+ +[\\d.]+ times as long: mostly starting \\d+ jobs");
  }

  @Test
  public void takesSmallMemoryForATableOverTheHeapOrForManyWorkers() throws IOException {
    assertThat(plan(claiming(Command.FD, 1_000_000))).startsWith("Plan: pivot, large memory");
    assertThat(plan(claiming(Command.FD, 10_000_000_000L)))
        .startsWith("Plan: pivot, small memory")
        .contains("too much for large memory")
        .doesNotContain(", large memory");

    sandbox.conf().set(MRConfig.FRAMEWORK_NAME, MRConfig.YARN_FRAMEWORK_NAME);
    sandbox.conf().setInt(MRJobConfig.MAP_MEMORY_MB, 16_384);
    sandbox.conf().setInt(MRJobConfig.REDUCE_MEMORY_MB, 16_384);
    // Each task would load the whole table, however many there are.
    assertThat(plan(claiming(Command.FD, 100_000_000).with(Option.WORKERS, 4)))
        .startsWith("Plan: pivot, large memory");
    assertThat(plan(claiming(Command.FD, 100_000_000).with(Option.WORKERS, 500)))
        .startsWith("Plan: pivot, small memory");
  }

  @Test
  public void aNarrowTableMayTakeLessOfTheHeap() throws IOException {
    sandbox.conf().set(MRConfig.FRAMEWORK_NAME, MRConfig.YARN_FRAMEWORK_NAME);
    sandbox.conf().setInt(MRJobConfig.MAP_MEMORY_MB, 16_384);
    sandbox.conf().setInt(MRJobConfig.REDUCE_MEMORY_MB, 16_384);

    // These take 35% and 39% of the heap.
    assertThat(plan(claiming(Command.FD, 170_000_000).with(Option.WORKERS, 4)))
        .startsWith("Plan: pivot, large memory");
    assertThat(plan(claiming(Command.FD, 190_000_000).with(Option.WORKERS, 4)))
        .startsWith("Plan: pivot, small memory")
        .contains("too much for large memory, which may take 37%");
  }

  @Test
  public void dearJobsFavourThePlanWithFewer() throws IOException {
    Settings denials = claiming(Command.DC, 200_000).with(Option.WORKERS, 1);
    assertThat(plan(denials)).startsWith("Plan: hydra");

    sandbox.conf().setInt(Step.JOB_START_MILLIS, 600_000);

    assertThat(plan(denials))
        .startsWith("Plan: fastdc")
        .containsPattern("hydra ldp2.*mostly starting 4 jobs");
  }

  @Test
  public void samplesWhereTheStatisticsLeaveTheChoiceOpen() throws IOException {
    sandbox.conf().setInt(Step.JOB_START_MILLIS, 50);
    TestTable table = TestTable.varying(4, 20_000, 10);
    Settings settings =
        Settings.of(Command.DC, sandbox.encode(table.toCsv()))
            .with(Option.WORKERS, 1)
            .with(Option.MAX_SIZE, 4)
            .with(Option.EXPLAIN, true);

    Sandbox.Outcome planned = sandbox.runStoppingAfterEachStage(settings);

    assertThat(plan(settings)).contains("Expected from a sample's cover");
    assertThat(planned.rules())
        .isNotEmpty()
        .isEqualTo(sandbox.run(settings.with(Option.ALGORITHM, Algorithm.HYDRA)).rules());
  }

  @Test
  public void theLimitsOfCountsAreEnforced() throws IOException {
    Settings huge = claiming(Command.DC, 3_037_000_501L);

    assertThatThrownBy(() -> sandbox.run(huge.withText(Option.MAX_ERROR, "0.1")))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("only up to 3,037,000,500");
    assertThatThrownBy(
            () ->
                sandbox.run(
                    huge.forCommand(Command.CHECK)
                        .with(Option.RULES, sandbox.write("rules", "[c0] orders [c1]"))))
        .hasMessageContaining("only up to 3,037,000,500");
    assertThatThrownBy(() -> sandbox.run(huge.with(Option.MEMORY, Memory.LARGE)))
        .hasMessageContainingAll("2^31 cells", "--memory small");
  }

  /** Returns a command on a table of 5 columns whose blocks are all zeros, and take no space. */
  private Settings claiming(Command command, long rows) throws IOException {
    String framework = sandbox.conf().get(MRConfig.FRAMEWORK_NAME);
    sandbox.conf().set(MRConfig.FRAMEWORK_NAME, MRConfig.LOCAL_FRAMEWORK_NAME);
    Path description =
        new Path(sandbox.encode(TestTable.varying(1, 100, 5).toCsv()), Table.DESCRIPTION);
    sandbox.conf().set(MRConfig.FRAMEWORK_NAME, framework);
    Table stored = Table.open(sandbox.conf(), description);
    List<RowBlock> blocks = new ArrayList<>();
    for (long first = 0; first < rows; first += Integer.MAX_VALUE) {
      int count = (int) Math.min(rows - first, Integer.MAX_VALUE);
      ByteBuffer zeros = Packed.zeros(count);
      blocks.add(new RowBlock(count, first, zeros, Collections.nCopies(5, zeros), null));
    }
    RecordFiles.write(sandbox.conf(), stored.rowFiles().get(0), blocks);
    TableDescription table = stored.description();
    table.setRowFiles(table.getRowFiles().subList(0, 1));
    table.setRows(rows);
    table.getColumns().forEach(column -> column.setEqualPairs(Numbers.pairs(rows) / 1000));
    RecordFiles.write(sandbox.conf(), description, List.of(table));
    return Settings.of(command, description.getParent().toString())
        .with(Option.SCRATCH, sandbox.getRoot().getPath());
  }

  private String plan(Settings settings) {
    RunListener stopper =
        new RunListener() {
          @Override
          public void planExplained(String text) {
            throw new CancellationException(text);
          }
        };
    return org.assertj.core.api.Assertions.catchThrowableOfType(
            CancellationException.class,
            () -> Dowser.run(sandbox.conf(), settings.with(Option.EXPLAIN, true), stopper))
        .getMessage();
  }
}
