package io.dowser.algorithms.internal.input;

import static io.dowser.avro.ColumnType.DATE;
import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;
import static java.util.Arrays.asList;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.dowser.algorithms.internal.engine.RunInput;
import io.dowser.testing.LakeTables;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** Tables that Spark wrote give the rows that Spark read from them. */
public class LakeTablesTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void deletesAndRenamesAreAppliedInEveryRange() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 700);
    for (String name :
        List.of(
            "delta_vectors",
            "delta_ids",
            "iceberg_positions",
            "iceberg_vectors",
            "iceberg_imported")) {
      Path table = unpack(name);
      Decoded read = Decoded.file(sandbox, table.toString());
      List<String> expected = sparkRows(table);

      assertThat(String.join("\t", read.table().names())).as(name).isEqualTo(expected.get(0));
      assertThat(lines(read))
          .as(name)
          .containsExactlyInAnyOrderElementsOf(expected.subList(1, expected.size()));
    }
  }

  @Test
  public void equalityDeletesMatchNullsAndDroppedColumnsButNoLaterRow() throws IOException {
    String table = unpack("iceberg_keys").toString();

    assertThat(Decoded.file(sandbox, table).rows())
        .containsExactlyInAnyOrder(
            List.of("1", "1.5", "0.10000000149011612"),
            List.of("2", "2", "0.5"),
            List.of("5", "6", "0.5"));
    assertThat(Decoded.file(sandbox, table, "--columns", "ratio").rows()).hasSize(3);
  }

  @Test
  public void theFilesThatNeedTokensIncludeTheDeletes() throws IOException {
    List<String> table = List.of(unpack("iceberg_keys").toString());

    assertThat(RunInput.readByTasks(InputListing.list(sandbox.conf(), table)))
        .extracting(file -> file.getName())
        .contains("deleted-code.parquet", "deleted-price.orc", "deleted-id.avro");
  }

  @Test
  public void aRenamedColumnKeepsItsValuesAndItsOldNameIsFree() throws IOException {
    Decoded table = Decoded.file(sandbox, unpack("delta_renamed").toString());

    assertThat(table.table().names()).containsExactly("id", "old_name", "home.zip", "town", "name");
    assertThat(table.rows())
        .containsExactlyInAnyOrder(
            asList("1", "a", "0457", "x/y z", null),
            asList("2", "b", null, null, null),
            asList("3", "c", null, "w", null),
            asList("4", "d", null, "w", "e"));
    assertThat(table.notices()).contains("left out: \"tags\"").doesNotContain("Not every file");
  }

  @Test
  public void partitionValuesHaveTheTablesTypes() throws IOException {
    for (String name : List.of("delta_types", "iceberg_types")) {
      Decoded table = Decoded.file(sandbox, unpack(name).toString());

      assertThat(table.types()).containsExactly(NUMBER, TEXT, DATE, DATE, NUMBER, TEXT, TEXT);
      assertThat(table.rows())
          .containsExactly(
              List.of(
                  "1", "0x6162", "2024-02-29", "2024-02-29T10:11:12.5", "1.5", "true", "007 100%"));
    }
  }

  @Test
  public void aPathInsideATableGivesItsLiveRows() throws IOException {
    for (String name : List.of("delta_vectors", "iceberg_vectors")) {
      Path table = unpack(name);
      Path data = name.startsWith("delta") ? table : table.resolve("data");
      List<String> all = sparkRows(table).stream().skip(1).toList();
      List<String> even = all.stream().filter(row -> row.split("\t", -1)[2].equals("0")).toList();
      Path link = Files.createSymbolicLink(sandbox.path(name + "-link"), data.resolve("day=0"));

      for (Path input : List.of(data.resolve("day=0"), onlyFile(data.resolve("day=0")), link)) {
        assertThat(lines(Decoded.file(sandbox, input.toString())))
            .as("%s", input)
            .containsExactlyInAnyOrderElementsOf(even);
      }
      assertThat(lines(Decoded.file(sandbox, data + "/day=*")))
          .containsExactlyInAnyOrderElementsOf(all);
    }
  }

  @Test
  public void aPartitionHasItsFilesThatLieElsewhereToo() throws IOException {
    Path table = unpack("delta_renamed");
    Files.createDirectories(table.resolve("town=w"));

    assertThat(Decoded.file(sandbox, table + "/town=w").column("id"))
        .containsExactlyInAnyOrder("3", "4");
    assertThat(Decoded.file(sandbox, table + "/town=[w-z]*").column("id"))
        .containsExactlyInAnyOrder("1", "3", "4");
  }

  @Test
  public void aPlusSignInIcebergsFolderIsASpace() throws IOException {
    Path table = unpack("iceberg_types");
    Path named = Files.createDirectories(table.resolve("data/s=007+100%25"));

    assertThat(Decoded.file(sandbox, named.toString()).column("s")).containsExactly("007 100%");
    assertThat(Decoded.file(sandbox, table + "/data/s=007+1*").rows()).hasSize(1);
  }

  @Test
  public void blankLinesInADeltaLogDoNotCount() throws IOException {
    Path table = unpack("delta_ids");
    for (int version = 0; version < 4; version++) {
      Path commit = table.resolve("_delta_log/%020d.json".formatted(version));
      String blank = "\r\n \t\n" + "\n".repeat(20_000);
      Files.writeString(commit, "\n" + Files.readString(commit).replace("\n", blank));
    }

    assertThat(lines(Decoded.file(sandbox, table.toString()))).containsExactly("1\tb");
  }

  @Test
  public void aTableIsFoundBelowTheInputAndNeedsNoLogBeforeItsCheckpoint() throws IOException {
    Path table = LakeTables.unpack("delta_vectors", sandbox.path("all/region=north"));
    for (int version = 0; version < 3; version++) {
      Files.delete(table.resolve("_delta_log/%020d.json".formatted(version)));
    }
    List<String> expected = sparkRows(table);
    Files.delete(Path.of(table + ".rows"));

    Decoded read = Decoded.file(sandbox, sandbox.path("all").toString());

    assertThat(read.table().names()).containsExactly("id", "name", "day", "region");
    assertThat(read.rows()).hasSize(expected.size() - 1);
  }

  @Test
  public void aMetadataFileGivesTheTableAsItWasThen() throws IOException {
    Path table = unpack("iceberg_vectors");

    assertThat(Decoded.file(sandbox, table + "/metadata/v2.gz.metadata.json").rows()).hasSize(600);
  }

  @Test
  public void theNewestTypesAreNullOrLeftOut() throws IOException {
    Path metadata = unpack("iceberg_types").resolve("metadata/v2.metadata.json");
    ObjectMapper json = new ObjectMapper();
    JsonNode content = json.readTree(metadata.toFile());
    ArrayNode fields = (ArrayNode) content.at("/schemas/0/fields");
    fields.addObject().put("id", 8).put("name", "v").put("required", false).put("type", "variant");
    fields.addObject().put("id", 9).put("name", "u").put("required", false).put("type", "unknown");
    json.writeValue(metadata.toFile(), content);

    Decoded table = Decoded.file(sandbox, metadata.toString());

    assertThat(table.column("u")).containsOnlyNulls();
    assertThat(table.notices()).contains("left out: \"v\"");
  }

  @Test
  public void aVectorMayLieInTheLog() throws IOException {
    Path table = unpack("delta_vectors");
    Files.delete(table.resolve("_delta_log/_last_checkpoint"));
    try (Stream<Path> log = Files.list(table.resolve("_delta_log"))) {
      for (Path file : log.filter(f -> !f.toString().matches(".*0[01]\\.json")).toList()) {
        Files.delete(file);
      }
    }
    // The protocol's own example, which deletes the rows 3, 4, 7, 11, 18 and 29.
    String vector =
        "'deletionVector':{'storageType':'i','sizeInBytes':40,'cardinality':6,"
            + "'pathOrInlineDv':'wi5b=000010000siXQKl0rr91000f55c8Xg0@@D72lkbi5=-{L'},";
    Path commit = table.resolve("_delta_log/%020d.json".formatted(1));
    Files.writeString(
        commit,
        Files.readString(commit).replace("{\"add\":{", "{\"add\":{" + vector.replace('\'', '"')));

    assertThat(Decoded.file(sandbox, table + "/day=0").column("id"))
        .hasSize(294)
        .doesNotContain("6", "8", "14", "22", "36", "58");
  }

  @Test
  public void aStreamHasOnlyTheFilesThatItCommitted() throws IOException {
    Path stream = unpack("stream");
    try (Stream<Path> files = Files.list(stream.resolve("day=0"))) {
      Path any = files.findFirst().orElseThrow();
      Files.copy(any, any.resolveSibling("part-of-a-failed-task.parquet"));
    }
    Files.delete(stream.resolve("_spark_metadata/0"));

    Decoded table = Decoded.file(sandbox, stream.toString());

    assertThat(lines(table))
        .containsExactlyInAnyOrder("0\t0", "1\t1", "2\t0", "3\t1", "4\t0", "5\t1");
    assertThat(Decoded.file(sandbox, stream + "/day=0/*").rows()).hasSize(3);
    assertThat(Decoded.refusal(sandbox, stream + "/day=0/part-of-a-failed-task.parquet"))
        .contains("_spark_metadata");
  }

  @Test
  public void textAndHiddenFoldersInsideATableAreReadAsTheyAre() throws IOException {
    Path table = unpack("delta_ids");
    Files.writeString(table.resolve("notes.csv"), "a,b\n1,2\n");
    Files.createDirectories(table.resolve("_export"));
    Files.copy(onlyFile(table), table.resolve("_export/copy"));

    assertThat(Decoded.file(sandbox, table + "/notes.csv").rows()).hasSize(1);
    assertThat(Decoded.file(sandbox, table + "/_export").table().names()).hasSize(3);
  }

  private Path unpack(String table) throws IOException {
    return LakeTables.unpack(table, sandbox.path("a b%20c"));
  }

  private static Path onlyFile(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".parquet") && !file.toString().contains("_log"))
          .findFirst()
          .orElseThrow();
    }
  }

  private static List<String> sparkRows(Path table) throws IOException {
    return Files.readAllLines(Path.of(table + ".rows"));
  }

  private static List<String> lines(Decoded table) {
    return table.rows().stream()
        .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("\t")))
        .toList();
  }
}
