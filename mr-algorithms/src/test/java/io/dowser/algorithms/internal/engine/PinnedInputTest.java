package io.dowser.algorithms.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.InputException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dowser;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.RunListener;
import io.dowser.algorithms.Settings;
import io.dowser.testing.LakeTables;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** A run reads what its input was when it began, though a new driver takes each step. */
public class PinnedInputTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aLateFileIsLeftForTheNextRunWithOneNotice() throws IOException {
    sandbox.write("t/1.csv", "a,b\n1,2\n3,4\n");
    Settings settings = stoppedAtStep(2, "t");
    sandbox.write("t/2.csv", "not, even, the same table\n");
    stop(settings, 2);

    assertThat(sandbox.run(settings).notices())
        .filteredOn(notice -> notice.contains("t/2.csv came after the run began"))
        .hasSize(1);
    assertThat(report().get("rows").asInt()).isEqualTo(2);
  }

  @Test
  public void aChangedOrMissingFileOrAnotherInputStillFails() throws IOException {
    sandbox.write("t/1.csv", "a,b\n1,2\n");
    sandbox.write("t/2.csv", "a,b\n3,4\n");
    Settings settings = stoppedAtStep(2, "t");

    assertRefused(
        settings.with(Option.INPUT, sandbox.write("3.csv", "a,b\n5,6\n")), "3.csv is new");
    sandbox.write("t/2.csv", "a,b\n3,44\n");
    assertRefused(settings, "t/2.csv has changed");
    Files.delete(sandbox.path("t/1.csv"));
    assertRefused(settings, "t/1.csv is missing");
  }

  @Test
  public void aDeltaCommitChangesNothing() throws IOException {
    Path table = LakeTables.unpack("delta_vectors", sandbox.getRoot().toPath());
    Path commit = table.resolve("_delta_log/%020d.json".formatted(4));
    Files.move(commit, sandbox.path("commit"));
    Files.deleteIfExists(table.resolve("_delta_log/%020d.crc".formatted(4)));
    stoppedAtStep(1, "delta_vectors");
    Files.move(sandbox.path("commit"), commit);

    Files.createSymbolicLink(sandbox.path("link"), table);
    Settings respelt = resumable("link");

    assertThat(sandbox.run(respelt).notices()).noneMatch(notice -> notice.contains("came after"));
    assertThat(report().get("rows").asInt()).isEqualTo(600 - 86);
    assertThat(report().get("snapshots")).hasSize(1);
    JsonNode snapshot = report().get("snapshots").get(0);
    assertThat(snapshot.get("format").asText()).isEqualTo("delta");
    assertThat(snapshot.get("version").asText()).isEqualTo("3");
  }

  @Test
  public void anIcebergTableMayBeClearedAwayOnceItIsEncoded() throws IOException {
    Path table = LakeTables.unpack("iceberg_keys", sandbox.getRoot().toPath());
    Settings settings = stoppedAtStep(5, "iceberg_keys");
    try (Stream<Path> files = Files.walk(table)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.delete(file);
      }
    }

    sandbox.run(settings);

    assertThat(report().get("rows").asInt()).isEqualTo(3);
    assertThat(report().at("/snapshots/0/metadata").asText()).endsWith(".metadata.json");
  }

  /** Begins a run and stops it before one of its steps, or else once its first is committed. */
  private Settings stoppedAtStep(int step, String input) {
    stop(resumable(input), step);
    return resumable(input);
  }

  private Settings resumable(String input) {
    return Settings.of(Command.UCC, sandbox.path(input).toString())
        .with(Option.OUTPUT, sandbox.path("out").toString())
        .with(Option.RESUME, true);
  }

  private void stop(Settings settings, int step) {
    RunListener stopper =
        new RunListener() {
          private int steps;

          @Override
          public void stepStarted() {
            if (++steps == step && step > 1) {
              throw new CancellationException();
            }
          }

          @Override
          public void notice(String text) {
            if (step == 1) {
              throw new CancellationException();
            }
          }
        };
    assertThatThrownBy(() -> Dowser.run(sandbox.conf(), settings, stopper))
        .isInstanceOf(CancellationException.class);
  }

  private void assertRefused(Settings settings, String reason) {
    assertThatThrownBy(() -> sandbox.run(settings))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("cannot be resumed", reason);
  }

  private JsonNode report() throws IOException {
    return new ObjectMapper().readTree(sandbox.path("out/run.json").toFile());
  }
}
