package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.DenialOracle;
import io.dowser.testing.PlanChoice;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.Rule;
import org.junit.Test;

public class OrdersAndDenialsTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void findsThePapersTwoExamples() throws IOException {
    String tax = sandbox.encode(Sandbox.example("tax.csv"));

    assertThat(sandbox.run(Settings.of(Command.OD, tax)).rules())
        .hasSize(246)
        .contains("[SAL] -> STX", "[]: SAL asc ~ STX desc");
    // The paper has < for the salary. This has <=, and so forbids more.
    assertThat(sandbox.run(Settings.of(Command.DC, tax)).rules())
        .hasSize(172)
        .contains("not (t.ST = s.ST and t.SAL <= s.SAL and t.TR > s.TR)");
  }

  @Test
  public void datesOrderAsDatesAndBothKindsPrintAsJson() throws IOException {
    String csv = "day,n\n31.12.2023,1\n01.01.2024,2\n,0\n";
    Settings orders =
        sandbox
            .on(Command.OD, csv)
            .with(Option.COLUMN_TYPE, "day=date:dd.MM.yyyy")
            .with(Option.FORMAT, Format.JSONL);
    Settings denials =
        sandbox
            .on(Command.DC, csv)
            .with(Option.COLUMN_TYPE, "day=date:dd.MM.yyyy")
            .with(Option.FORMAT, Format.JSONL);

    assertThat(sandbox.run(orders).rules())
        .endsWith(
            "{\"kind\":\"od\",\"context\":[],\"left\":\"day\",\"right\":\"n\",\"direction\":\"same\"}");
    assertThat(sandbox.run(denials).rules())
        .contains(
            "{\"kind\":\"dc\",\"predicates\":[{\"left\":{\"row\":\"t\",\"column\":\"day\"},\"op\":\"<=\",\"right\":{\"row\":\"s\",\"column\":\"day\"}},"
                + "{\"left\":{\"row\":\"t\",\"column\":\"n\"},\"op\":\">=\",\"right\":{\"row\":\"s\",\"column\":\"n\"}}]}");
  }

  @Test
  public void crossColumnsFindsARuleWithinOneRow() throws IOException {
    Settings settings =
        sandbox
            .on(Command.DC, "low,high,far\n1,5,100\n4,6,200\n6,6,300\n")
            .with(Option.CROSS_COLUMNS, true)
            .with(Option.MAX_SIZE, 1);

    assertThat(sandbox.run(settings).rules())
        .contains("not (t.low > t.high)")
        .noneMatch(rule -> rule.contains("s.low > s.high") || rule.matches(".*low.*far.*"));
  }

  @Test
  public void crossColumnsAgreesWithTheOracle() throws IOException {
    sandbox.conf().set(Resources.BUDGET, "1k");
    List<PlanChoice> plans =
        PlanChoice.all().stream().filter(choice -> choice.command() == Command.DC).toList();
    for (int seed = 0; seed < Math.max(plans.size(), Integer.getInteger("seeds", 0)); seed++) {
      TestTable random = TestTable.random(seed, 12 + 9 * (seed % 8), seed % 3 == 0 ? 4 : 3);
      TestTable table =
          new TestTable(
              random.columns(), random.rows(), random.columns() == 4 ? Set.of(0, 2) : Set.of());
      boolean distinct = (seed + seed / 2) % 2 == 1;
      Settings settings =
          plans
              .get(seed % plans.size())
              .on(sandbox.write(seed + ".csv", table.toCsv()))
              .with(Option.CROSS_COLUMNS, true)
              .with(Option.MAX_SIZE, 3)
              .with(Option.NULLS, distinct ? Nulls.DISTINCT : Nulls.EQUAL);

      assertThat(sandbox.run(settings).rules())
          .as("seed %d", seed)
          .isEqualTo(new DenialOracle(table, distinct, 3, true).rules());
    }
  }
}
