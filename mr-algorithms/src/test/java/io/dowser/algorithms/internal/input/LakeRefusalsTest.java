package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.FlakyFileSystem;
import io.dowser.testing.LakeTables;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** What cannot be read rightly is refused by name, and what only looks like it is read. */
public class LakeRefusalsTest {
  private static final String CSV = "a,b\n1,2\n";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void otherTablesAreRefusedFromInsideAndFromAbove() throws IOException {
    sandbox.write("h/t/.hoodie/hoodie.properties", "");
    sandbox.write("h/t/day=1/f", CSV);
    sandbox.write("p/t/schema/schema-0", "{}");
    sandbox.write("p/t/day=1/f", CSV);
    sandbox.write("a/t/day=1/delta_0000001_0000001_0000/000000_0", CSV);
    sandbox.write("a/t/day=1/000000_0", CSV);

    for (String inside : List.of("", "/t", "/t/day=1", "/t/*", "/t/*/*")) {
      assertThat(refusal("h" + inside)).contains("Hudi table " + sandbox.path("h/t") + " ");
      assertThat(refusal("p" + inside)).contains("Paimon table");
      assertThat(refusal("a" + inside))
          .contains("transactional Hive table " + sandbox.path("a/t") + " ");
    }
    assertThat(refusal("a/t/day=1/000000_0")).contains("transactional");
    assertThat(refusal("a/t/day=1/delta_0000001_0000001_0000/000000_0")).contains("transactional");
  }

  @Test
  public void impalasFoldersAndACopiedHudiPartitionAreKnownToo() throws IOException {
    sandbox.write("inserted/delta_5_5/f", CSV);
    sandbox.write("overwritten/base_12/b04a9e2d61f3c7a1-5d0e1f2a00000000_771_data.0.txt", CSV);
    sandbox.write("copy/.hoodie_partition_metadata", "");
    sandbox.write("copy/f", CSV);
    sandbox.write("plain/base_2024/t.csv", CSV);

    assertThat(refusal("inserted")).contains("transactional");
    assertThat(refusal("overwritten/*/*")).contains("transactional");
    assertThat(refusal("copy")).contains("Hudi");
    assertThat(Decoded.file(sandbox, sandbox.path("plain").toString()).rows()).hasSize(1);
  }

  @Test
  public void foldersWithSuchNamesAndUnreadableParentsAreNoTables() throws IOException {
    sandbox.write("private/open/metadata/columns.metadata.json", "{}");
    sandbox.write("private/open/schema/t.sql", "");
    sandbox.write("private/open/delta_20240101_20240102/t.csv", CSV);

    String folder =
        FlakyFileSystem.path(sandbox.conf(), sandbox.path("private/open/delta_20240101_20240102"));

    assertThat(Decoded.file(sandbox, folder).rows()).hasSize(1);
  }

  @Test
  public void unknownFeaturesAreNamed() throws IOException {
    Path delta = unpack("delta_vectors");
    Files.writeString(
        delta.resolve("_delta_log/%020d.json".formatted(5)),
        """
        {"protocol":{"minReaderVersion":3,"minWriterVersion":7,\
        "readerFeatures":["timeWarp"],"writerFeatures":["timeWarp"]}}
        """);
    Path iceberg = unpack("iceberg_types").resolve("metadata/v2.metadata.json");
    Files.writeString(
        iceberg, Files.readString(iceberg).replaceFirst("(\"format-version\" ?: ?)1", "$19"));

    assertThat(refusal("delta_vectors")).contains("Delta Lake table", "timeWarp");
    assertThat(refusal("delta_vectors/day=0/*")).contains("timeWarp");
    assertThat(refusal("iceberg_types/data")).contains("Iceberg table", "format version 9");

    Path commit = delta.resolve("_delta_log/%020d.json".formatted(5));
    Files.writeString(commit, Files.readString(commit).replace("timeWarp", "catalogManaged"));
    assertThat(refusal("delta_vectors")).contains("only its catalog knows its last commit");
  }

  @Test
  public void aFileThatIsNotLiveIsRefused() throws IOException {
    Path table = unpack("delta_vectors");
    Files.copy(find(table, ".*day=0.*parquet"), table.resolve("day=0/stray.parquet"));

    assertThat(refusal("delta_vectors/day=0/stray.parquet"))
        .contains("no live row of the Delta Lake table");
  }

  @Test
  public void anEmptyTableIsCalledEmpty() throws IOException {
    Path log = LakeTables.unpack("delta_types", sandbox.path("all")).resolve("_delta_log");
    Files.delete(log.resolve("%020d.json".formatted(1)));
    Files.delete(log.resolve("%020d.crc".formatted(1)));
    for (String input : List.of("all", "all/delta_types")) {
      assertThat(refusal(input)).contains("Delta Lake table", "delta_types has no rows");
    }

    Files.delete(log.resolve("%020d.json".formatted(0)));
    Files.delete(log.resolve("%020d.crc".formatted(0)));
    assertThat(refusal("all")).contains("holds no commit");
  }

  @Test
  public void anIncompleteCopyIsRefused() throws IOException {
    Path delta = unpack("delta_vectors");
    Files.delete(delta.resolve("_delta_log/%020d.json".formatted(4)));
    Files.writeString(delta.resolve("_delta_log/%020d.json".formatted(5)), "{\"commitInfo\":{}}\n");
    Files.delete(find(unpack("iceberg_keys"), ".*deleted-id.avro"));
    Path stream = unpack("stream");
    Files.move(stream.resolve("_spark_metadata/2"), stream.resolve("_spark_metadata/4"));

    assertThat(refusal("delta_vectors")).contains("Delta Lake table", "log is damaged");
    assertThat(refusal("iceberg_keys")).contains("deleted-id.avro is missing");
    assertThat(refusal("stream")).contains("_spark_metadata lacks batch 2");
  }

  @Test
  public void damagedDeletesAndManifestsStopTheRun() throws IOException {
    Path table = unpack("iceberg_vectors");
    try (Stream<Path> files = Files.walk(table)) {
      for (Path file : files.filter(file -> file.toString().endsWith(".puffin")).toList()) {
        byte[] content = Files.readAllBytes(file);
        content[50] ^= 1;
        Files.write(file, content);
      }
    }
    assertThat(refusal("iceberg_vectors")).contains(".puffin", "checksum");

    Path keys = unpack("iceberg_keys");
    String current = Files.readString(keys.resolve("metadata/version-hint.text")).strip();
    String id =
        Files.readString(keys.resolve("metadata/v" + current + ".metadata.json"))
            .replaceFirst("(?s).*\"current-snapshot-id\" ?: ?(\\d+).*", "$1");
    for (Path file : List.of(find(keys, ".*snap-" + id + ".*"), find(keys, ".*-m0.avro"))) {
      byte[] content = Files.readAllBytes(file);
      Files.write(file, Arrays.copyOf(content, content.length - 30));
      assertThat(refusal("iceberg_keys")).as("%s", file).contains("log is damaged");
      Files.write(file, content);
    }
  }

  @Test
  public void onlyACatalogCanChooseBetweenTwoHistories() throws IOException {
    Path metadata = unpack("iceberg_types").resolve("metadata");
    Files.delete(metadata.resolve("version-hint.text"));
    Files.move(metadata.resolve("v1.metadata.json"), metadata.resolve(catalogName(0, 0)));
    Path current =
        Files.move(metadata.resolve("v2.metadata.json"), metadata.resolve(catalogName(1, 0)));
    assertThat(Decoded.file(sandbox, metadata.getParent().toString()).rows()).hasSize(1);

    Path rival = Files.copy(current, metadata.resolve(catalogName(1, 1)));
    assertThat(refusal("iceberg_types")).contains("only its catalog knows");

    Files.delete(rival);
    Files.copy(
        unpack("iceberg_keys").resolve("metadata/v1.metadata.json"),
        metadata.resolve(catalogName(0, 1)));
    assertThat(refusal("iceberg_types")).contains("only its catalog knows");
    assertThat(Decoded.file(sandbox, current.toString()).rows()).hasSize(1);
  }

  @Test
  public void metadataFilesWithNoNumbersMustBeNamed() throws IOException {
    Path metadata = unpack("iceberg_types").resolve("metadata");
    Files.delete(metadata.resolve("v1.metadata.json"));
    Path named =
        Files.move(metadata.resolve("v2.metadata.json"), metadata.resolve("a.metadata.json"));

    assertThat(refusal("iceberg_types/data")).contains("Iceberg table", "no numbers");
    assertThat(Decoded.file(sandbox, named.toString()).rows()).hasSize(1);
  }

  @Test
  public void aStoreWithNoConnectorSaysWhatToAdd() {
    assertThat(Decoded.refusal(sandbox, "s3a://bucket/table"))
        .contains("no connector for s3a://", "hadoop-aws", "DOWSER_CLASSPATH");
    assertThat(Decoded.refusal(sandbox, "other://store/table"))
        .contains("no connector for other://", "cluster's class path");
  }

  private static String catalogName(int version, long writer) {
    return "%05d-%s.metadata.json".formatted(version, new UUID(0, writer));
  }

  private static Path find(Path folder, String pattern) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().matches(pattern))
          .sorted()
          .findFirst()
          .orElseThrow();
    }
  }

  private Path unpack(String table) throws IOException {
    return LakeTables.unpack(table, sandbox.getRoot().toPath());
  }

  private String refusal(String input) {
    return Decoded.refusal(sandbox, sandbox.path(input).toString());
  }
}
