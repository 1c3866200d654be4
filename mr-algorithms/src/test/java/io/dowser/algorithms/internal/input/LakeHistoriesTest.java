package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dowser.InputException;
import io.dowser.testing.LakeTables;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/** A folder may hold more than one history of its table. Only the newest may be read. */
public class LakeHistoriesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Rule public final Sandbox sandbox = new Sandbox();

  private Path table;
  private ObjectNode template;

  @Before
  public void keepOnlyTheManifestsOfATable() throws IOException {
    table = LakeTables.unpack("iceberg_imported", sandbox.getRoot().toPath());
    template = (ObjectNode) JSON.readTree(table.resolve("metadata/v4.metadata.json").toFile());
    template.remove("snapshot-log");
    for (int version = 1; version <= 4; version++) {
      Files.delete(table.resolve("metadata/v" + version + ".metadata.json"));
    }
  }

  @Test
  public void aCatalogThatCountsFromTheStartIsFollowed() throws IOException {
    List<Commit> old = commits(List.of(), 100, "v1", "v2", "v3", "v4");
    commits(old, 200, named(0, 'b'), named(1, 'b'));

    assertThat(notice()).contains(named(1, 'b'));
  }

  @Test
  public void soIsOneThatBeganWithACopyAndNamesItsFilesAlike() throws IOException {
    List<Commit> old =
        commits(List.of(), 100, named(0, 'a'), named(1, 'a'), named(2, 'a'), named(3, 'a'));
    List<Commit> copy = commits(old.subList(0, 3), 103, named(0, 'b'));
    assertThat(notice()).contains(named(3, 'a'));

    commits(copy, 200, named(1, 'b'));
    assertThat(notice()).contains(named(1, 'b'));
  }

  @Test
  public void twoCatalogsThatBothWentOnAreRefused() throws IOException {
    List<Commit> shared = commits(List.of(), 100, "v1", "v2");
    commits(shared, 200, named(0, 'b'));
    commits(shared, 300, "v3");

    assertThatThrownBy(this::notice)
        .hasMessageContainingAll("only its catalog knows", "v3.", named(0, 'b'));
  }

  @Test
  public void failedCommitsAndFilesOlderThanTheLogDoNotCount() throws IOException {
    List<Commit> history = commits(List.of(), 100, named(0, 'a'));
    for (int number = 1; number < 12; number++) {
      commits(history, 100 + 10 * number, named(number, 'f'));
      history = commits(history, 101 + 10 * number, named(number, 'a'));
      history = history.subList(Math.max(0, history.size() - 3), history.size());
    }
    commits(history, 300, named(12, 'a'));

    assertThat(notice()).contains(named(12, 'a'));
  }

  @Test
  public void ofDeltaAndIcebergTheLogThatBeganAfterTheOtherEndedIsRead() throws IOException {
    commits(List.of(), 100, "v1", "v2");

    deltaCommits(1, 10, 20);
    assertThat(notice()).startsWith("The Iceberg table");
    assertThat(Decoded.file(sandbox, table + "/data/day=1").column("id"))
        .containsExactlyInAnyOrder("1", "3");

    deltaCommits(1, 200, 210);
    assertThat(notice()).startsWith("The Delta Lake table");
  }

  @Test
  public void logsThatOverlapMustHaveTheSameFiles() throws IOException {
    commits(List.of(), 100, "v1", "v2");

    deltaCommits(2, 10, 200);
    assertThat(notice()).startsWith("The Delta Lake table");

    deltaCommits(1, 10, 200);
    assertThatThrownBy(this::notice)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("an Iceberg table too", "v2.metadata.json as the input");
    assertThat(notice(table.resolve("metadata/v2.metadata.json"))).startsWith("The Iceberg table");
  }

  @Test
  public void aMirrorCountsOnlyOnceItHasGoneOnAlone() throws IOException {
    ObjectNode properties = (ObjectNode) template.get("properties");
    properties.put("delta-version", "0");
    commits(List.of(), 100, "v1");
    deltaCommits(1, 10, 20);
    assertThat(notice()).startsWith("The Delta Lake table");

    properties.put("delta-version", "1");
    commits(List.of(), 100, "v1");
    assertThat(notice()).startsWith("The Iceberg table");

    deltaCommits(2, 10, 20);
    assertThat(notice()).startsWith("The Delta Lake table");

    properties.removeAll().put("XTABLE_METADATA", "{}");
    commits(List.of(), 100, "v1");
    deltaCommits(1, 10, 200);
    assertThat(notice()).startsWith("The Delta Lake table");
  }

  private record Commit(String file, long time) {}

  /** Writes metadata files, a millisecond apart, that go on from a history. Returns the new one. */
  private List<Commit> commits(List<Commit> before, long firstTime, String... names)
      throws IOException {
    List<Commit> history = new ArrayList<>(before);
    for (int i = 0; i < names.length; i++) {
      Commit commit = new Commit(names[i] + ".metadata.json", firstTime + i);
      ArrayNode log = template.put("last-updated-ms", commit.time()).putArray("metadata-log");
      for (Commit earlier : history) {
        log.addObject()
            .put("timestamp-ms", earlier.time())
            .put("metadata-file", "s3://lake/t/metadata/" + earlier.file());
      }
      JSON.writeValue(table.resolve("metadata/" + commit.file()).toFile(), template);
      history.add(commit);
    }
    return history;
  }

  /** Writes a Delta Lake log of two commits, which has the first few of the two data files. */
  private void deltaCommits(int files, long firstTime, long lastTime) throws IOException {
    String info = "{'commitInfo':{'timestamp':%d}}\n";
    String first =
        """
        {'protocol':{'minReaderVersion':1,'minWriterVersion':2}}
        {'metaData':{'id':'t','format':{'provider':'parquet','options':{}},'partitionColumns':[],\
        'configuration':{},'schemaString':'{~type~:~struct~,~fields~:[{~name~:~id~,\
        ~type~:~integer~,~nullable~:true,~metadata~:{}}]}'}}
        """;
    StringBuilder last = new StringBuilder();
    try (Stream<Path> all = Files.walk(table.resolve("data"))) {
      for (Path file :
          all.filter(path -> path.toString().endsWith(".parquet")).limit(files).toList()) {
        last.append(
            "{'add':{'path':'%s','partitionValues':{},'size':%d,'modificationTime':0,'dataChange':true}}\n"
                .formatted(table.relativize(file), Files.size(file)));
      }
    }
    List<String> commits =
        List.of(info.formatted(firstTime) + first, last + info.formatted(lastTime));
    for (int version = 0; version < commits.size(); version++) {
      sandbox.write(
          "iceberg_imported/_delta_log/%020d.json".formatted(version),
          commits.get(version).replace('\'', '"').replace("~", "\\\""));
    }
  }

  private static String named(int number, char writer) {
    return "%05d-%s".formatted(number, new UUID(0, writer));
  }

  private String notice() throws IOException {
    return notice(table);
  }

  private String notice(Path input) throws IOException {
    return InputListing.of(sandbox.conf(), List.of(input.toString())).notices().get(0);
  }
}
