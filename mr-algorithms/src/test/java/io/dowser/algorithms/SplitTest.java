package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.entry;

import io.dowser.InputException;
import io.dowser.job.Resources;
import io.dowser.testing.FlakyFileSystem;
import io.dowser.testing.FragileFileSystem;
import io.dowser.testing.LakeTables;
import io.dowser.testing.RandomRules;
import io.dowser.testing.Sandbox;
import io.dowser.testing.SqlEngines;
import io.dowser.testing.TestTable;
import io.dowser.testing.ViolationOracle;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.Rule;
import org.junit.Test;

/** A check writes each row of text once, as it was, to the good, the bad or the unreadable ones. */
public class SplitTest {
  private static final String RANGE_BYTES = "mapreduce.input.fileinputformat.split.maxsize";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void theBadRowsAreAllThatTheDefinitionsName() throws Exception {
    TestTable table = new TestTable(5, TestTable.varying(3, 60, 5).rows(), Set.of());
    RandomRules random =
        new RandomRules(
            3, IntStream.range(0, 5).mapToObj(table::name).toList(), List.of("0", "1", "3"));
    ViolationOracle oracle = new ViolationOracle(table, false);
    StringBuilder rules = new StringBuilder();
    List<List<String>> expected = Stream.<List<String>>generate(ArrayList::new).limit(60).toList();
    for (int rule = 0; rule < 24; rule++) {
      Dependency next = random.next();
      String name = "r" + rule;
      rules.append(name + ": " + next + "\n");
      oracle.of(next).partners().keySet().forEach(row -> expected.get(row).add(name));
    }
    Iterator<Integer> ids = IntStream.range(-1, 60).iterator();
    String csv =
        table
            .toCsv()
            .lines()
            .map(line -> ids.next() + "," + line + "\n")
            .collect(Collectors.joining());

    sandbox.conf().setLong(RANGE_BYTES, 500);
    Settings settings =
        split(rules.toString(), sandbox.write("t.csv", "id" + csv.substring(2)))
            .with(Option.MAX_OFFENDERS, 1)
            .with(Option.WORKERS, 2);

    for (Memory memory : List.of(Memory.LARGE, Memory.SMALL)) {
      sandbox.conf().set(Resources.BUDGET, memory == Memory.SMALL ? "3k" : "1m");
      Sandbox.Outcome outcome = sandbox.run(settings.with(Option.MEMORY, memory));

      assertThat(outcome.stages())
          .endsWith("split")
          .contains(memory == Memory.SMALL ? "pairs-by-triangle" : "pairs");
      assertThat(
              SqlEngines.rows(
                  "SELECT id, dowser_rules FROM read_csv('%s/*.csv')"
                      .formatted(sandbox.path("out/bad"))))
          .containsExactlyElementsOf(
              IntStream.range(0, 60)
                  .filter(row -> !expected.get(row).isEmpty())
                  .mapToObj(row -> row + " " + String.join("; ", expected.get(row)))
                  .toList());
    }
  }

  @Test
  public void onlyRulesOnRowsThatFailMoveRows() throws IOException {
    String head = "Exported today\r\nid;note;total\r\n";
    String rules =
        """
        unique [id]
        positive: check (total > 0)
        check (note is not null) warn
        check (total < 9) allow 50%
        not (t.id < s.id and t.total > s.total) warn
        """;
    String input =
        sandbox.write(
            "t.csv",
            head
                + "1;\"a \"\"b\"\"\r\nc\";9,50\r\n2; ;1\r\n\r\n1;x;-2\r\n3;too;many;cells\r\n4; y ;0\r\n5;z;3");
    Settings settings =
        split(rules, input).with(Option.SKIP_ROWS, 1).with(Option.BAD_ROWS, BadRows.SKIP);

    try (Result result = Dowser.run(sandbox.conf(), settings)) {
      assertThat(result.split()).contains(new SplitRows(3, 2, 1, true));
    }
    assertThat(files())
        .containsOnly(
            entry("good/part-00000.csv", head + "1;\"a \"\"b\"\"\r\nc\";9,50\r\n2; ;1\r\n5;z;3"),
            entry(
                "bad/part-00000.csv",
                head.strip()
                    + ";dowser_rules\r\n1;x;-2;\"unique [id]; positive\"\r\n4; y ;0;positive\r\n"),
            entry("unreadable/part-00000.csv", "3;too;many;cells\r\n"));
    assertThat(sandbox.path("out/_FIT")).exists();
    assertThat(sandbox.path("out/report.txt"))
        .content()
        .endsWith(
            "Split: 3 rows in good/, 2 in bad/ and 1 in unreadable/. good/ is fit to go on.\n");

    Settings half =
        split(rules + "whole: rows >= 10", input)
            .with(Option.SKIP_ROWS, 1)
            .with(Option.BAD_ROWS, BadRows.SKIP);
    assertThat(sandbox.run(half.with(Option.FORMAT, Format.JSONL)).rules())
        .hasSize(6)
        .allMatch(
            line ->
                line.contains("\"split\":{\"good\":3,\"bad\":2,\"unreadable\":1,\"fit\":false}"));
    assertThat(sandbox.path("out/_FIT")).doesNotExist();
    assertThat(sandbox.path("out/report.txt"))
        .content()
        .contains("NOT fit to go on", "mend whole.");
  }

  @Test
  public void aRowThatCouldNotBeTestedIsNeverGood() throws IOException {
    sandbox.write("db/a.csv", "id,n\n1,x\n1,y\n1,1\n9,9,9\n2,z\n1,2\n3,3\n4,w\n");
    sandbox.write("db/b.jsonl", "{\"n\":\"x\"}\n{\"n\"\n{\"n\":1}\n");
    sandbox.write("db/c.csv", "id,renamed\n1,2\n");
    String rules =
        """
        table a
        set column-type n number
        readable allow 100%
        key: unique [id]
        pairs: check (count(*) = 2) group by [id] warn
        table b
        set column-type n number
        typed: readable warn
        table c
        columns [id, n] warn
        small: check (n < 5) warn
        """;

    try (Result result = Dowser.run(sandbox.conf(), split(rules, sandbox.path("db").toString()))) {
      assertThat(result.split()).contains(new SplitRows(3, 7, 2, true));
    }
    assertThat(files())
        .containsOnly(
            entry("good/a/part-00000.csv", "id,n\n1,1\n3,3\n"),
            entry(
                "bad/a/part-00000.csv",
                "id,n,dowser_rules\n1,x,@\n1,y,@\n2,z,@\n1,2,key\n4,w,@\n"
                    .replace("@", "readable allow 100%")),
            entry("unreadable/a/part-00000.csv", "9,9,9\n"),
            entry("good/b/part-00000.jsonl", "{\"n\":1}\n"),
            entry("bad/b/part-00000.jsonl", "{\"n\":\"x\",\"dowser_rules\":\"typed\"}\n"),
            entry("unreadable/b/part-00000.jsonl", "{\"n\"\n"),
            entry("bad/c/part-00000.csv", "id,renamed,dowser_rules\n1,2,small\n"));
  }

  @Test
  public void eachTableOfADatabaseKeepsItsDialectAndItsFolders() throws IOException {
    sandbox.write("db/parents.csv", "id\n1\n2\n");
    sandbox.write("db/unnamed.csv", "a,b\n1,2\n");
    sandbox.write("db/orders/day=a%2Fb/x.csv", "id,parent,\n1,1,\n2,7,\n");
    sandbox.write("db/orders/day=c/x.csv", "parent,id\n7,3\n2,4\n");
    sandbox.write("db/items.tbl", "1|a|\n-1|b|\n");
    sandbox.write("db/events.jsonl", "{\"n\": 1, \"x\": [1]}\n{ }\n{\"n\": -1} \n");
    sandbox.write("db/again.csv", "n,dowser_rules\n-1,old\n");
    sandbox.write("db/wide.csv", "\uFEFFn\tcity\n1\tKöln\n-1\tŁódź\n".getBytes(UTF_16LE));
    sandbox.write("db/western.csv", "n,café\n1,Köln\n-1,Genève\n".getBytes(ISO_8859_1));
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(sandbox.path("db/packed.csv.gz")))) {
      out.write("n,b\n1,x\n-1,y\n".getBytes(UTF_8));
    }
    String rules =
        "table orders\nparent: [parent] references parents [id]\nrises: []: id asc ~ parent asc where day = 'c'\n"
            + "table items\ncheck (column_1 > 0 or column_2 = 'z')\n"
            + Stream.of("events", "again", "wide", "western", "packed")
                .map(table -> "table " + table + "\n\"größe\": check (n is not null and n > 0)\n")
                .collect(Collectors.joining());

    sandbox.run(split(rules, sandbox.path("db").toString()));

    assertThat(files())
        .containsOnly(
            entry("good/parents/part-00000.csv", "id\n1\n2\n"),
            entry("good/unnamed/part-00000.csv", "a,b\n1,2\n"),
            entry("good/orders/day=a%2Fb/part-00000.csv", "id,parent,\n1,1,\n"),
            entry("bad/orders/day=a%2Fb/part-00000.csv", "id,parent,dowser_rules,\n2,7,parent,\n"),
            entry("good/orders/day=c/part-00001.csv", "parent,id\n2,4\n"),
            entry("bad/orders/day=c/part-00001.csv", "parent,id,dowser_rules\n7,3,parent; rises\n"),
            entry("good/items/part-00000.tbl", "1|a|\n"),
            entry("bad/items/part-00000.tbl", "-1|b|check (column_1 > 0 or column_2 = 'z')|\n"),
            entry("good/events/part-00000.jsonl", "{\"n\": 1, \"x\": [1]}\n"),
            entry(
                "bad/events/part-00000.jsonl",
                "{ \"dowser_rules\":\"größe\"}\n{\"n\": -1,\"dowser_rules\":\"größe\"} \n"),
            entry("bad/again/part-00000.csv", "n,dowser_rules,dowser_rules_2\n-1,old,größe\n"),
            entry("good/wide/part-00000.csv", "\uFEFFn\tcity\n1\tKöln\n"),
            entry("bad/wide/part-00000.csv", "\uFEFFn\tcity\tdowser_rules\n-1\tŁódź\tgröße\n"),
            entry("good/western/part-00000.csv", "n,café\n1,Köln\n"),
            entry("bad/western/part-00000.csv", "n,café,dowser_rules\n-1,Genève,größe\n"),
            entry("good/packed/part-00000.csv.gz", "n,b\n1,x\n"),
            entry("bad/packed/part-00000.csv.gz", "n,b,dowser_rules\n-1,y,größe\n"));
  }

  @Test
  public void aRunThatIsKilledAnywhereInItsSplitGoesOnWithEachRowOnce() throws IOException {
    sandbox.write("t.csv", "id,n\n1,1\n1,2\n2,3\n");
    Settings settings =
        Settings.of(Command.CHECK, FlakyFileSystem.path(sandbox.conf(), sandbox.path("t.csv")))
            .with(Option.RULES, sandbox.write("rules", "unique [id]"))
            .with(Option.SPLIT, true)
            .with(Option.RESUME, true)
            .with(Option.OUTPUT, FragileFileSystem.path(sandbox.conf(), sandbox.path("out")));
    RunListener breaksTheTask =
        new RunListener() {
          @Override
          public void stageFinished(StageCost cost) {
            if (cost.stage().equals("cells")) {
              FlakyFileSystem.failInNextFile();
            }
          }
        };
    assertThatThrownBy(() -> Dowser.run(sandbox.conf(), settings, breaksTheTask))
        .hasMessageContaining("split");
    FlakyFileSystem.mend();
    RunListener stopsBeforePublishing =
        new RunListener() {
          @Override
          public void stageFinished(StageCost cost) {
            if (cost.stage().equals("split")) {
              throw new CancellationException();
            }
          }
        };
    assertThatThrownBy(() -> Dowser.run(sandbox.conf(), settings, stopsBeforePublishing))
        .isInstanceOf(CancellationException.class);

    int kills = 0;
    for (; !Files.exists(sandbox.path("out/_SUCCESS")); kills++) {
      FragileFileSystem.allow(kills);
      Throwable killed = catchThrowable(() -> sandbox.run(settings));
      FragileFileSystem.allow(Integer.MAX_VALUE);
      assertThat(killed == null).isEqualTo(Files.exists(sandbox.path("out/_SUCCESS")));
      assertThat(kills).isLessThan(60);
    }

    assertThat(kills).isGreaterThan(10);
    assertThat(files())
        .containsOnly(
            entry("good/part-00000.csv", "id,n\n1,1\n2,3\n"),
            entry("bad/part-00000.csv", "id,n,dowser_rules\n1,2,unique [id]\n"));
  }

  @Test
  public void whatCannotBeWrittenAsItWasIsRefusedBeforeAnyJob() throws IOException {
    Map.of(
            sandbox.write("t.json", "[\n{\"n\": 1},\n{\"n\": 2}\n]"), "Convert it to JSON Lines",
            sandbox.write("t.txt", " n | m\n---+---\n 1 | 2\n(1 row)\n"), "Export it as CSV",
            LakeTables.unpack("iceberg_positions", sandbox.path("")).toString(),
                "data files as Parquet",
            sandbox.encode("n\n1\n"), "Check the files that it was made from")
        .forEach(
            (input, remedy) ->
                assertThatThrownBy(() -> sandbox.run(split("rows >= 1", input)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("cannot be split", remedy));
    assertThat(sandbox.path("out")).doesNotExist();
    assertThatThrownBy(
            () ->
                sandbox.run(
                    sandbox
                        .on(Command.CHECK, "n\n1\n")
                        .with(Option.RULES, "r")
                        .with(Option.SPLIT, true)))
        .hasMessageContaining("--split needs --output");
  }

  private Settings split(String rules, String input) throws IOException {
    return Settings.of(Command.CHECK, input)
        .with(Option.RULES, sandbox.write("rules", rules))
        .with(Option.OUTPUT, sandbox.path("out").toString())
        .with(Option.OVERWRITE, true)
        .with(Option.SPLIT, true);
  }

  /** Returns the text of each file of rows, by its path in the output folder. */
  private Map<String, String> files() throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> all = Files.walk(sandbox.path("out"))) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        String name = sandbox.path("out").relativize(file).toString();
        if (name.matches("(good|bad|unreadable)/.*")) {
          try (InputStream raw = Files.newInputStream(file);
              InputStream in = name.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            texts.put(
                name,
                new String(
                    in.readAllBytes(),
                    name.contains("wide")
                        ? UTF_16LE
                        : name.contains("western") ? ISO_8859_1 : UTF_8));
          }
        }
      }
    }
    return texts;
  }
}
