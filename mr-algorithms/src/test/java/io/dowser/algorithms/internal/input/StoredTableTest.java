package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.Types;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.avro.TableDescription;
import io.dowser.job.RecordFiles;
import io.dowser.table.Table;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.junit.Rule;
import org.junit.Test;

/** Tables that {@code dowser encode} wrote, today and in earlier format versions. */
public class StoredTableTest {
  /** examples/tax.csv in format version 1. Never write it anew: users have such tables. */
  private static final String VERSION_1 =
      System.getProperty("project.root") + "/mr-algorithms/src/test/resources/tax-version-1";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void anEncodedTableHoldsEveryCellAndItsLine() throws IOException {
    String csv = Sandbox.example("tax.csv");

    Decoded table = Decoded.csv(sandbox, csv);

    assertThat(table.rows().stream().map(row -> String.join(",", row)))
        .containsExactlyElementsOf(csv.lines().skip(1).toList());
    assertThat(table.lines()).containsExactly(2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L);
  }

  @Test
  public void storedTablesGiveTheAnswerOfTheirSource() throws IOException {
    String csv = Sandbox.example("tax.csv");
    List<String> expected = sandbox.run(sandbox.on(Command.FD, csv)).rules();
    String moved = Files.move(sandbox.path(sandbox.encode(csv)), sandbox.path("moved")).toString();

    assertThat(expected).contains("[ZIP] -> ST");
    for (String folder : List.of(moved, VERSION_1)) {
      Sandbox.Outcome outcome = sandbox.run(Settings.of(Command.FD, folder));
      assertThat(outcome.rules()).isEqualTo(expected);
      assertThat(outcome.stages()).doesNotContain(Stage.PARSE.toString());
    }
  }

  @Test
  public void aNewerVersionIsRefused() throws IOException {
    TableDescription newer = Table.open(sandbox.conf(), new Path(VERSION_1)).description();
    newer.setFormatVersion(Table.FORMAT_VERSION + 1);
    Path folder = new Path(sandbox.path("newer").toString());
    RecordFiles.write(sandbox.conf(), new Path(folder, Table.DESCRIPTION), List.of(newer));

    assertThatThrownBy(() -> sandbox.run(Settings.of(Command.FD, folder.toString())))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("newer/table.avro has format version 2", "Upgrade Dowser");
  }

  @Test
  public void optionsOfEncodingAreRefusedOnAnEncodedTable() {
    Settings settings = Settings.of(Command.FD, VERSION_1).with(Option.TYPES, Types.TEXT);

    assertThatThrownBy(() -> sandbox.run(settings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--types was fixed when it was encoded");
  }
}
