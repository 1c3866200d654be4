package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.internal.discovery.pivot.PivotPlan;
import io.dowser.algorithms.internal.discovery.planner.Plans;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.Oracle;
import io.dowser.testing.PlanChoice;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Runs every plan against the oracle. Set the system property seeds for a longer run. */
@RunWith(Parameterized.class)
public class EveryPlanTest {
  private static final int SEEDS = Integer.getInteger("seeds", 2);

  @ClassRule public static final Sandbox SANDBOX = new Sandbox();

  private static final Map<TestTable, String> ENCODED = new HashMap<>();
  private static final List<TestTable> TABLES =
      IntStream.range(0, SEEDS)
          .mapToObj(seed -> TestTable.random(40 + seed, 30 + seed * 37 % 90, 5 + seed % 2))
          .toList();
  private static final TestTable ONE_ROW = TestTable.random(1, 1, 2);
  private static final TestTable WIDE = TestTable.varying(65, 12, 65);

  private final PlanChoice choice;

  public EveryPlanTest(PlanChoice choice) {
    this.choice = choice;
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<PlanChoice> plans() {
    return PlanChoice.all();
  }

  @Before
  public void setUp() {
    // A budget of a few rows takes every path that a table larger than memory does.
    SANDBOX.conf().set(Resources.BUDGET, "1k");
    SANDBOX.conf().setInt(PivotPlan.ALL_PAIRS_ROWS, 0);
    SANDBOX.conf().setInt(Step.JOB_START_MILLIS, 200);
  }

  @Test
  public void agreesWithTheOracleAndResumesAfterEveryStage() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      TestTable table = TABLES.get(seed);
      boolean distinct = seed % 2 == 1;
      int maxSize = seed % 3 == 1 ? 3 : 99;
      Settings settings =
          choice
              .on(encoded(table))
              .with(Option.NULLS, distinct ? Nulls.DISTINCT : Nulls.EQUAL)
              .with(Option.MAX_SIZE, maxSize)
              .with(Option.WORKERS, 1 + seed % 3);

      Sandbox.Outcome outcome =
          seed == 0 ? SANDBOX.runStoppingAfterEachStage(settings) : SANDBOX.run(settings);

      assertThat(outcome.rules())
          .as("seed %d%n%s", seed, table.toCsv())
          .isEqualTo(new Oracle(table, distinct, maxSize).rules(choice.command()));
      assertThat(outcome.stages())
          .isNotEmpty()
          .isSubsetOf(
              Plans.of(choice.algorithm()).stages().stream().map(Object::toString).toList());
    }
  }

  @Test
  public void takesOneRow() throws IOException {
    assertThat(SANDBOX.run(choice.on(encoded(ONE_ROW))).rules())
        .isNotEmpty()
        .isEqualTo(new Oracle(ONE_ROW, false, 99).rules(choice.command()));
  }

  @Test
  public void takesMoreColumnsThanAWordHasBits() throws IOException {
    SANDBOX.conf().set(Resources.BUDGET, "1m");
    boolean isQuadratic = choice.command() == Command.OD && choice.memory() == Memory.SMALL;
    int maxSize = isQuadratic ? 0 : 1;

    assertThat(
            SANDBOX
                .run(
                    choice.on(encoded(WIDE)).with(Option.MAX_SIZE, maxSize).with(Option.WORKERS, 1))
                .rules())
        .isEqualTo(new Oracle(WIDE, false, maxSize).rules(choice.command()));
  }

  private static String encoded(TestTable table) throws IOException {
    if (!ENCODED.containsKey(table)) {
      ENCODED.put(table, SANDBOX.encode(table.toCsv()));
    }
    return ENCODED.get(table);
  }
}
