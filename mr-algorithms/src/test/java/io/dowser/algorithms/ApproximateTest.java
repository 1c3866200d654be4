package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.algorithms.internal.discovery.Covers;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.DenialOracle;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import io.dowser.testing.ViolationOracle;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

public class ApproximateTest {
  private static final List<String> ERRORS = List.of("0.02", "0.1", "0.3", "0.975", "0.005");

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void rulesAndErrorsAgreeWithBruteForce() throws IOException {
    sandbox.conf().set(Resources.BUDGET, "1k");
    for (int seed = 0; seed < Integer.getInteger("seeds", 4); seed++) {
      TestTable table = TestTable.random(60 + seed, 40, 5);
      boolean distinct = seed % 3 == 1;
      BigDecimal error = new BigDecimal(ERRORS.get(seed % ERRORS.size()));
      ViolationOracle oracle = new ViolationOracle(table, distinct);
      String encoded = sandbox.encode(table.toCsv());
      sandbox.conf().setLong(Covers.JOB_FROM_BYTES, seed % 2 == 0 ? Long.MAX_VALUE : 0);
      for (Command command : List.of(Command.FD, Command.UCC, Command.DC)) {
        Settings settings =
            Settings.of(command, encoded)
                .with(Option.MAX_ERROR, error)
                .with(Option.NULLS, distinct ? Nulls.DISTINCT : Nulls.EQUAL)
                .with(Option.MEMORY, seed % 2 == 0 ? Memory.LARGE : Memory.SMALL)
                .with(Option.MAX_SIZE, seed == 2 ? 2 : 9);
        List<String> found = new ArrayList<>();
        try (Result result = Dowser.run(sandbox.conf(), settings)) {
          result.forEachWithError(
              (rule, measured) -> {
                found.add(rule.toString());
                assertThat(measured).as("%s", rule).isEqualTo(oracle.of(rule).error());
              });
        }

        int maxSize = settings.get(Option.MAX_SIZE);
        assertThat(found)
            .as("%s, seed %d", command, seed)
            .containsExactlyInAnyOrderElementsOf(
                command == Command.DC
                    ? new DenialOracle(table, distinct, maxSize, false)
                        .tolerating(error.multiply(BigDecimal.valueOf(40 * 39)).intValue())
                        .rules()
                    : minimal(
                        command,
                        table,
                        oracle,
                        error.multiply(BigDecimal.valueOf(40)).intValue(),
                        maxSize));
      }
    }
  }

  @Test
  public void eachRuleCarriesItsErrorAndOneAtTheLimitHolds() throws IOException {
    Settings settings =
        sandbox
            .on(Command.FD, "a,b,c\n1,1,1\n2,1,1\n3,2,1\n4,2,2\n4,3,3\n")
            .with(Option.MAX_ERROR, new BigDecimal("0.2"));

    assertThat(sandbox.run(settings).rules())
        .containsExactly(
            "[a] -> b  # error 0.2",
            "[a] -> c  # error 0.2",
            "[b] -> c  # error 0.2",
            "[c] -> b  # error 0.2",
            "[b, c] -> a  # error 0.2");
    assertThat(sandbox.run(settings.with(Option.FORMAT, Format.JSONL)).rules())
        .startsWith("{\"kind\":\"fd\",\"lhs\":[\"a\"],\"rhs\":\"b\",\"error\":0.2}");
  }

  @Test
  public void rowsThatAreAllAlikeAreAKeyOnceAllButOneMayGo() throws IOException {
    Settings settings = sandbox.on(Command.UCC, "a\n1\n1\n1\n1\n");

    assertThat(sandbox.run(settings.with(Option.MAX_ERROR, new BigDecimal("0.75"))).rules())
        .containsExactly("unique []  # error 0.75");
    assertThat(sandbox.run(settings.with(Option.MAX_ERROR, new BigDecimal("0.74"))).rules())
        .isEmpty();
  }

  @Test
  public void anAlgorithmThatCannotSaysWhichCan() throws IOException {
    Settings settings =
        sandbox.on(Command.DC, "a\n1\n").with(Option.MAX_ERROR, new BigDecimal("0.1"));

    assertThatThrownBy(() -> sandbox.run(settings.with(Option.ALGORITHM, Algorithm.HYDRA)))
        .hasMessageContaining("works with --algorithm fastdc");
    assertThatThrownBy(
            () -> sandbox.run(settings.forCommand(Command.FD).with(Option.PLAN, LogicalPlan.LDP1)))
        .hasMessageContaining("--algorithm tane and --plan ldp2");
    assertThatThrownBy(() -> settings.withText(Option.MAX_ERROR, "5%"))
        .hasMessageContaining("from 0 to 1");
  }

  private static List<String> minimal(
      Command command, TestTable table, ViolationOracle oracle, int tolerance, int maxSize) {
    List<String> rules = new ArrayList<>();
    for (int target = 0; target < (command == Command.UCC ? 1 : table.columns()); target++) {
      Column right = Column.named(table.name(target));
      IntFunction<Dependency> rule =
          mask -> {
            List<Column> side =
                BitSet.valueOf(new long[] {mask}).stream()
                    .mapToObj(table::name)
                    .map(Column::named)
                    .toList();
            return command == Command.UCC
                ? new Dependency.Ucc(side)
                : new Dependency.Fd(side, right);
          };
      Set<Integer> holding =
          IntStream.range(0, 1 << table.columns())
              .filter(mask -> oracle.of(rule.apply(mask)).count() <= tolerance)
              .boxed()
              .collect(Collectors.toSet());
      int banned = command == Command.UCC ? 0 : 1 << target;
      holding.stream()
          .filter(
              mask ->
                  (mask & banned) == 0
                      && Integer.bitCount(mask) <= maxSize
                      && holding.stream()
                          .noneMatch(other -> !other.equals(mask) && (other & ~mask) == 0))
          .forEach(mask -> rules.add(rule.apply(mask).toString()));
    }
    return rules;
  }
}
