package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

public class DatabaseSuggestTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void eachTableGetsItsOwnRulesAndItsReferencesAndAllOfThemHold() throws IOException {
    for (String table : List.of("customers.csv", "orders.csv", "tills.csv")) {
      sandbox.write("shop/" + table, Sandbox.example("shop/" + table));
    }
    sandbox.write("shop/returns.csv", "id,order\n");
    String shop = sandbox.path("shop").toString();
    String output = sandbox.path("out").toString();
    Settings settings = Settings.of(Command.SUGGEST, shop).with(Option.DATABASE, true);

    List<String> json =
        sandbox.run(settings.with(Option.OUTPUT, output).with(Option.FORMAT, Format.JSONL)).rules();

    String text = Files.readString(sandbox.path("out/rules.txt"));
    List<String> alone = sandbox.run(Settings.of(Command.SUGGEST, shop + "/orders.csv")).rules();
    assertThat(text.substring(text.indexOf("table orders"), text.indexOf("table returns")).lines())
        .containsSequence(alone.subList(alone.indexOf("set types auto"), alone.size()))
        .anyMatch(
            line ->
                line.matches("\\[customer] references customers \\[id] allow \\d+% .*1 orphan.*"))
        .anyMatch(line -> line.matches("\\[shop, till] references tills \\[shop, number] +#.*"));
    assertThat(json).allMatch(line -> line.contains("\"table\":"));
    try (Result check =
        Dowser.run(sandbox.conf(), Settings.of(Command.CHECK, shop).with(Option.RULES, output))) {
      assertThat(check.count())
          .as("the text adds two rules to each of three tables")
          .isEqualTo(json.size() + 6);
      assertThat(check.failed()).isZero();
    }
    assertThatThrownBy(() -> sandbox.run(settings.with(Option.TABLE, "t")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("NAME=PATH");
  }
}
