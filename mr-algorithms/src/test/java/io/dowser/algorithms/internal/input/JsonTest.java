package io.dowser.algorithms.internal.input;

import static io.dowser.avro.ColumnType.DATE;
import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;
import static io.dowser.testing.Gzip.gzip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

/** JSON as input. The files are written here with single quotes, for short. */
public class JsonTest {
  /** More than the start of a file, from which the first columns are taken. */
  private static final String FILLER = "{'id':1,'city':'Rye'}\n".repeat(4000);

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void valuesAreTypedAsInTextAndNestedFieldsAreColumns() throws IOException {
    Decoded table =
        read(
            """
            \uFEFF{'n':9007199254740993,'at':{'zip':'0457','day':'2024-03-01'},'v':'10','tags':[1]}

            {'v':'9.5','n':0.10000000000000000001,'ok':true,'at':null,'s':' \\u00e9\\n😀','tags':null}\r
            {'n':NaN,'ok':false,'s':'','none':null}
            {}""");
    assertThat(table.table().names())
        .containsExactly("n", "at.zip", "at.day", "v", "ok", "s", "none");
    assertThat(table.types()).startsWith(NUMBER, TEXT, DATE, NUMBER, TEXT, TEXT);
    assertThat(table.rows())
        .containsExactly(
            Arrays.asList("9007199254740993", "0457", "2024-03-01", "10", null, null, null),
            Arrays.asList("0.10000000000000000001", null, null, "9.5", "true", "é\n😀", null),
            Arrays.asList(null, null, null, null, "false", null, null),
            Arrays.asList(null, null, null, null, null, null, null));
    assertThat(table.lines()).containsExactly(1L, 3L, 4L, 5L);
    assertThat(table.notices()).contains("left out: \"tags\"");
    assertThat(table.stages()).containsOnlyOnce("parse");
  }

  @Test
  public void fieldsOfSeveralKindsAreTold() throws IOException {
    Decoded table =
        read("{'a':1,'b':'x','c':1,'d':{'e':1}}\n{'a':'2','b':{'k':5},'c':[],'d':[]}\n{'a':'NA'}");
    assertThat(table.table().names()).containsExactly("a", "b", "b.k");
    assertThat(table.column("a")).containsExactly("1", "2", null);
    assertThat(table.column("b")).containsExactly("x", null, null);
    assertThat(table.notices())
        .contains("\"a\" are of several JSON types", "\"b\" are objects", "out: \"c\", \"d\"");
  }

  @Test
  public void aFieldOfAnyRowOfAnyFileIsAColumn() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 30_000);
    write("t/k=1/1.json", FILLER + "{'late':5,'id':2}\n" + FILLER);
    sandbox.write(
        "t/k=2/2.json.gz", gzip(json(FILLER + "{'last':{'x':'Zoë'}}\n").getBytes(ISO_8859_1)));
    sandbox.write("t/k=2/3.json", json("\uFEFF{'other':1}").getBytes(UTF_16LE));
    write("t/k=2/4.json", "[]\n");
    Decoded table = Decoded.file(sandbox, sandbox.path("t").toString());
    assertThat(table.table().names()).containsExactly("id", "city", "late", "last.x", "other", "k");
    assertThat(table.rows()).hasSize(12_003);
    assertThat(table.rows().get(4000)).containsExactly("2", null, "5", null, null, "1");
    assertThat(table.rows().get(12_001)).containsExactly(null, null, null, "Zoë", null, "2");
    assertThat(table.lines().get(8000)).isEqualTo(8001);
  }

  @Test
  public void optionsAndRulesMayNameALateField() throws IOException {
    String file = write("t.json", FILLER + "{'id':2,'late':'007'}\n");
    Decoded table =
        Decoded.file(sandbox, file, "--columns", "late", "--column-type", "late=number");
    assertThat(table.table().names()).containsExactly("late");
    assertThat(table.sorted("late")).containsExactly("7");
    assertThat(Decoded.file(sandbox, file, "--columns", "id").stages()).containsOnlyOnce("parse");
    assertThat(Decoded.refusal(sandbox, file, "--exclude", "lat")).contains("mean \"late\"");

    Settings check = Settings.of(Command.CHECK, file);
    String rules = sandbox.write("a.rules", "[late] -> id\n");
    assertThat(sandbox.run(check.with(Option.RULES, rules)).stages()).containsOnly("scan");
    String wrong = sandbox.write("b.rules", "[lat] -> id\n");
    assertThatThrownBy(() -> sandbox.run(check.with(Option.RULES, wrong)))
        .hasMessageContaining("mean \"late\"");
  }

  @Test
  public void badLinesStopTheRunOrAreKeptAndAddNoColumn() throws IOException {
    String text =
        """
        {'a':1,'cut':
        {'a':2}
        {'a':3,'a':4}
        [5]
        {'a':6} {'a':7}
        {'a':'\\ud800'}
        {'a':8}
        """;
    String file = write("t.json", text);
    assertThat(Decoded.refusal(sandbox, file)).contains("t.json, line 1", "--bad-rows skip");
    String out = sandbox.path("out").toString();
    Decoded table = Decoded.file(sandbox, file, "--bad-rows", "skip", "--output", out);
    assertThat(table.rows()).containsExactly(List.of("2"), List.of("8"));
    assertThat(table.notices()).contains("Skipped 5 bad rows");
    assertThat(Files.readString(sandbox.path("out/bad_rows.csv"), UTF_8)).contains("twice", "[5]");
  }

  @Test
  public void anArrayAndObjectsOfSeveralLinesAreReadToo() throws IOException {
    for (String text :
        List.of("[{'a':1},{'a':2,'b':'x'}]", "{\n 'a': 1\n}\n{\n 'a': 2,\n 'b': 'x'\n}\n")) {
      assertThat(read(text).rows()).containsExactly(Arrays.asList("1", null), List.of("2", "x"));
    }
    assertThat(read("[\n" + FILLER.replace("\n", ",\n") + "{'late':1}\n]").rows())
        .hasSize(4001)
        .endsWith(Arrays.asList(null, null, "1"));
    assertThat(refusal("[\n{'a':1},\n{'a':2},\n")).contains("row 3", "line 4");
  }

  @Test
  public void whatIsNoTableIsRefused() throws IOException {
    assertThat(refusal("{'data':[{'a':1}]}")).contains("besides lists", "\"data\"");
    assertThat(refusal("{'a':1}", "--delimiter", ";")).contains("is JSON, so --delimiter");
    assertThat(refusal("a,b\n", "--input-format", "jsonl")).contains("line 1", "JSON object");
    String keys =
        IntStream.range(0, 10_001)
            .mapToObj(key -> "'" + key + "':1")
            .collect(Collectors.joining(","));
    assertThat(refusal("{" + keys + "}")).contains("10,000 different fields");
    write("mix/1.json", "{'a':1}");
    write("mix/2.csv", "a\n1\n");
    assertThat(Decoded.refusal(sandbox, sandbox.path("mix").toString()))
        .contains("different kinds");
  }

  private Decoded read(String text) throws IOException {
    return Decoded.file(sandbox, write("t.json", text));
  }

  private String refusal(String text, String... options) throws IOException {
    return Decoded.refusal(sandbox, write("t.json", text), options);
  }

  private String write(String name, String text) throws IOException {
    return sandbox.write(name, json(text));
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }
}
