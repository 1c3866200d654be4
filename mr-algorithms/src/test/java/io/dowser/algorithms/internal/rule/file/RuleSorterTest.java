package io.dowser.algorithms.internal.rule.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.fd.FdRule;
import io.dowser.algorithms.internal.rule.ucc.UccRule;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.junit.Rule;
import org.junit.Test;

public class RuleSorterTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void mergesSpilledRunsIntoTheOutputOrder() throws IOException {
    List<String> names = IntStream.range(0, 300).mapToObj(column -> "c" + column).toList();
    RuleSorter sorter =
        new RuleSorter(sandbox.conf(), new Path(sandbox.path("rules").toUri()), 2000, 1000);
    RuleKeys batch = new RuleKeys();
    for (int column = 299; column > 0; column--) {
      FdRule.store(batch, new int[] {0, column}, 299 - column, 0);
      FdRule.store(batch, new int[] {column}, 0, column);
      UccRule.store(batch, new int[] {0, 1, column}, 0);
      sorter.take(batch);
    }
    assertThat(sandbox.path("rules").toFile().list()).hasSizeGreaterThan(5);

    List<String> rules = new ArrayList<>();
    StoredRules.forEach(
        sandbox.conf(),
        sorter.finish(names),
        (rule, error, score) -> rules.add(rule.dependency().toString()));

    assertThat(rules)
        .isEqualTo(
            Stream.<IntFunction<String>>of(
                    c -> "unique [c0, c1, c" + c + "]",
                    c -> "[c" + c + "] -> c0",
                    c -> "[c0, c" + c + "] -> c" + (299 - c))
                .flatMap(rule -> IntStream.range(1, 300).mapToObj(rule))
                .toList());
  }

  @Test
  public void aNameThatIsNoIdentifierIsAJsonString() {
    Dependency rule =
        new Dependency.Fd(
            Stream.of("post code", "_a1", "1st", "say \"\\\n\u001b").map(Column::named).toList(),
            Column.named("é"));

    assertThat(rule)
        .hasToString("[\"post code\", _a1, \"1st\", \"say \\\"\\\\\\n\\u001b\"] -> \"é\"");
  }
}
