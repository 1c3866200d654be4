package io.dowser.algorithms.internal.input;

import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static org.apache.parquet.hadoop.metadata.CompressionCodecName.UNCOMPRESSED;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.orc.CompressionKind;
import org.apache.parquet.io.api.Binary;
import org.junit.Rule;
import org.junit.Test;

/** Folders of typed files whose schemas differ, and strings that are not marked as such. */
public class EvolvedFilesTest {
  private static final byte[] NOT_UTF8 = {-1, 0};

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void theTableHasEveryColumnOfAnyFile() throws IOException {
    parquet("t/1", "required int32 ID; required binary old (STRING);", 1, "a");
    parquet("t/2", "required binary new (STRING); required int64 id;", "b", 1L << 40);
    TableFiles.orc(
        sandbox.path("t/3"),
        "Id:smallint",
        CompressionKind.NONE,
        1,
        (row, vectors) -> ((LongColumnVector) vectors[0]).vector[0] = 3);

    Decoded table = Decoded.file(sandbox, path("t"));

    assertThat(table.table().names()).containsExactly("ID", "old", "new");
    assertThat(table.rows())
        .containsExactly(
            asList("1", "a", null), asList("1099511627776", null, "b"), asList("3", null, null));
    assertThat(table.notices()).contains("Not every file has \"old\", \"new\"");
    assertThat(Decoded.file(sandbox, path("t"), "--columns", "new").column("new"))
        .containsExactly(null, "b", null);
  }

  @Test
  public void theNullTypeFitsAnyOther() throws IOException {
    parquet(
        "t/1", "required int32 id; optional int32 x (UNKNOWN); optional int32 home (UNKNOWN);", 1);
    TableFiles.avro(
        sandbox.path("t/2"),
        "{'name':'id','type':'int'},{'name':'x','type':'null'}",
        "null",
        1,
        (row, record) -> record.put(0, 2));
    parquet(
        "t/3",
        "required int32 id; required binary x (STRING); optional group home { required int32 zip; }",
        3,
        "c");

    Decoded table = Decoded.file(sandbox, path("t"));

    assertThat(table.table().names()).containsExactly("id", "x", "home.zip");
    assertThat(table.types().subList(0, 2)).containsExactly(NUMBER, TEXT);
    assertThat(table.column("x")).containsExactly(null, null, "c");
  }

  @Test
  public void aFileThatLacksAColumnTakesItFromItsFolder() throws IOException {
    parquet("t/day=1/p", "required int32 id;", 1);
    parquet("t/day=2/p", "required int32 id; required int32 day;", 2, 2);

    assertThat(Decoded.file(sandbox, path("t")).rows())
        .containsExactly(List.of("1", "1"), List.of("2", "2"));
  }

  @Test
  public void namesThatDifferOnlyInCaseWithinAFileMatchExactly() throws IOException {
    parquet("t/1", "required int32 a; required int32 A;", 1, 2);
    parquet("t/2", "required int32 A;", 3);
    parquet("u/1", "required int32 ab; required int32 AB;", 1, 2);
    parquet("u/2", "required int32 Ab;", 3);

    assertThat(Decoded.file(sandbox, path("t")).rows())
        .containsExactly(List.of("1", "2"), asList(null, "3"));
    assertThat(Decoded.refusal(sandbox, path("u"))).contains("\"Ab\"", "letter case");
  }

  @Test
  public void aRealConflictStopsTheRun() throws IOException {
    parquet("list/1", "required int32 id; required int32 a;", 1, 1);
    parquet("list/2", "required int32 id; repeated int32 a;", 1);
    parquet("record/1", "required int32 id; optional group a { required int32 b; }", 1);
    parquet("record/2", "required int32 id; required int32 a;", 1, 1);
    parquet("apart/1", "required int32 a;", 1);
    parquet("apart/2", "required int32 b;", 1);

    assertThat(Decoded.refusal(sandbox, path("list"))).contains("number in the first and a list");
    assertThat(Decoded.refusal(sandbox, path("record"))).contains("\"a\" is number", "a record");
    assertThat(Decoded.refusal(sandbox, path("apart"))).contains("no column in common");
  }

  @Test
  public void unmarkedBytesAreTextOnlyIfTheWholeColumnIsUtf8() throws IOException {
    String unmarked = "required binary a; required binary b; required fixed_len_byte_array(2) c;";
    parquet("t/1", "required binary a (STRING); required binary b (STRING);", "é", "ab");
    parquet("t/2", unmarked, "é", "ab", "ab");
    parquet("t/3", unmarked, "x", NOT_UTF8, "cd");

    assertThat(Decoded.file(sandbox, path("t")).rows())
        .containsExactly(
            asList("é", "0x6162", null),
            List.of("é", "0x6162", "0x6162"),
            List.of("x", "0xff00", "0x6364"));
  }

  @Test
  public void aConstantMatchesBytesInEitherSpelling() throws IOException {
    parquet(
        "t/1", "required binary a; required binary b; required binary c;", "ab", "ab", "0x6162");
    parquet("t/2", "required binary a; required binary b; required binary c;", "x", NOT_UTF8, "y");
    sandbox.run(Settings.of(Command.ENCODE, path("t")).with(Option.OUTPUT, path("encoded")));
    String rules =
        sandbox.write(
            "rules",
            """
            set column-type a text
            not (t.a = '0x6162')
            not (t.a = 'ab')
            not (t.b = '0x6162')
            not (t.b = 'ab')
            not (t.c = '0x6162')
            not (t.a = '0x6163')
            """);

    for (String input : List.of("t", "encoded")) {
      List<String> report =
          sandbox.run(Settings.of(Command.CHECK, path(input)).with(Option.RULES, rules)).rules();
      assertThat(report).filteredOn(line -> line.startsWith("FAILS")).hasSize(5);
      assertThat(report).anyMatch(line -> line.matches("holds.*0x6163.*"));
    }
  }

  /** Writes one row, whose first fields have the values. */
  private void parquet(String name, String fields, Object... values) throws IOException {
    Files.createDirectories(sandbox.path(name).getParent());
    TableFiles.parquet(
        sandbox.path(name),
        fields,
        UNCOMPRESSED,
        1,
        (row, group) -> {
          for (int field = 0; field < values.length; field++) {
            Object value = values[field];
            if (value instanceof Integer number) {
              group.add(field, number);
            } else if (value instanceof Long number) {
              group.add(field, number);
            } else {
              byte[] bytes = value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value;
              group.add(field, Binary.fromConstantByteArray(bytes));
            }
          }
        });
  }

  private String path(String name) {
    return sandbox.path(name).toString();
  }
}
