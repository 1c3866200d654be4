package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.job.Resources;
import io.dowser.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.Rule;
import org.junit.Test;

/** A check gives no verdict that rests on a misread column. */
public class MisreadingTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aTextColumnIsOrderedAgainstABareNumberAsNumbers() throws IOException {
    Sandbox.Outcome outcome =
        check(
            "not (t.zip > 500)\nnot (t.zip > '500')\nunique [zip]\nnot (t.zip > 0 and t.zip = s.zip)",
            csv("zip\n0457\n457\n1000\n60\n"));
    assertThat(verdicts(outcome))
        .containsExactly(
            "FAILS  not (t.zip > 500)  # 1 row, error 0.25",
            "FAILS  not (t.zip > \"500\")  # 1 row, error 0.25",
            "holds  unique [zip]",
            "FAILS  not (t.zip > 0 and t.zip = s.zip)  # 2 pairs, error 0.1667");
    assertThat(outcome.rules().get(1)).endsWith(":4  zip=\"1000\"");
    assertThat(outcome.rules().get(3)).endsWith(":5  zip=\"60\"");
  }

  @Test
  public void textReadAsNumbersCountsAsNumbersDoWithAnyMemory() throws IOException {
    Random random = new Random(3);
    StringBuilder rows = new StringBuilder("a,b,c\n");
    for (int row = 0; row < 400; row++) {
      rows.append(row % 9 == 0 ? "" : "0".repeat(random.nextInt(3)) + random.nextInt(300));
      rows.append(",0")
          .append(random.nextInt(30))
          .append(',')
          .append(random.nextInt(300))
          .append('\n');
    }
    String rules =
        "not (t.a > 150)\nnot (t.a < t.c)\nnot (t.a >= 7 and t.b < 20 and t.b = s.b and t.a < s.b)";
    String table = csv(rows.toString());
    List<String> expected =
        verdicts(check("set column-type a number\nset column-type b number\n" + rules, table));
    sandbox.conf().set(Resources.BUDGET, "2k");
    Settings small =
        settings(rules, sandbox.encode(rows.toString())).with(Option.MEMORY, Memory.SMALL);
    assertThat(verdicts(check(rules, table)))
        .isEqualTo(expected)
        .allMatch(line -> line.startsWith("FAILS"));
    assertThat(verdicts(sandbox.runStoppingAfterEachStage(small))).isEqualTo(expected);
  }

  @Test
  public void aCellThatIsNoNumberStopsTheCheckUnlessTheColumnIsDeclaredText() throws IOException {
    String table = csv("spent,cap\n5,1\n-,1\n700,1\n90,1\n");
    for (String rule : List.of("not (t.spent > 100)", "not (t.spent > t.cap)")) {
      assertThatThrownBy(() -> check(rule, table))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("\"-\" (", "line 3", "--null-value");
    }
    Sandbox.Outcome declared = check("set column-type spent text\nnot (t.spent > 100)", table);
    assertThat(verdicts(declared).get(0)).contains("3 rows");
    assertThat(declared.notices())
        .anyMatch(notice -> notice.contains("as text, in which 10 comes before 9"));
  }

  @Test
  public void aColumnThatARuleFileDeclaresTextIsStillReadAsNumbersIfItCanBe() throws IOException {
    for (String declaration : List.of("set column-type price text", "set types text")) {
      assertThat(
              verdicts(check(declaration + "\nnot (t.price > 50)", csv("price\n$9.50\n$100.00\n")))
                  .get(0))
          .contains("1 row");
    }
  }

  @Test
  public void lookAlikesAreNotOrderedAgainstOtherColumnsAndOtherOrdersGetANotice()
      throws IOException {
    String rows = "net,gross,word,name\n9 kg,10 kg,a,b\n20 kg,21 kg,c,d\n";
    String encoded = sandbox.encode(rows);
    assertThatThrownBy(() -> check("not (t.net > t.gross)", encoded))
        .hasMessageContainingAll("\"9 kg\"", "line 2");
    assertThat(check("not (t.word > t.name)", encoded).notices()).isEmpty();
    assertThat(check("[net] orders [word]", encoded).notices())
        .singleElement()
        .asString()
        .contains("\"net\"", "as text");
    assertThat(sandbox.run(Settings.of(Command.OD, encoded)).notices())
        .singleElement()
        .asString()
        .contains("\"net\", \"gross\" look like");
    assertThat(sandbox.run(Settings.of(Command.FD, encoded)).notices()).isEmpty();
  }

  @Test
  public void anEncodedTableWithoutNotesIsSurveyed() throws IOException {
    String encoded = sandbox.encode("net,gross,gone\n9 kg,10 kg,NA\n20 kg,21 kg,NA\n");
    Files.delete(new File(encoded, "columns.avro").toPath());
    assertThatThrownBy(() -> check("not (t.net > t.gross)", encoded))
        .hasMessageContaining("look like");
    assertThat(verdicts(check("not (t.gone = null)", encoded)).get(0)).contains("2 rows");
  }

  @Test
  public void aRuleOnOneRowIsBrokenByTheOnlyRow() throws IOException {
    String rules =
        "not (t.a < 0)\nnot (s.a < s.b)\nnot (t.a > 0)\nnot (t.a < 0 and s.a < 0)\nunique []";
    for (Memory memory : List.of(Memory.LARGE, Memory.SMALL)) {
      assertThat(
              verdicts(
                  sandbox.run(settings(rules, csv("a,b\n-45,3\n")).with(Option.MEMORY, memory))))
          .containsExactly(
              "FAILS  not (t.a < 0)  # 1 row, error 1",
              "FAILS  not (s.a < s.b)  # 1 row, error 1",
              "holds  not (t.a > 0)",
              "holds  not (t.a < 0 and s.a < 0)",
              "holds  unique []");
    }
  }

  @Test
  public void aColumnWithNoValuesFitsEveryRule() throws IOException {
    String table = csv("id,empty,tokens\n1,,NULL\n2,,n/a\n");
    Sandbox.Outcome outcome =
        check(
            "not (t.empty > 5)\nnot (t.tokens > '2024-01-01')\nnot (t.tokens > t.id)\nnot (t.tokens = null)\nunique [tokens]",
            table);
    assertThat(verdicts(outcome))
        .map(line -> line.substring(0, 5))
        .containsExactly("holds", "holds", "holds", "FAILS", "FAILS");
    assertThat(outcome.rules()).contains("Types: id number, empty none, tokens none.");
    assertThat(outcome.notices())
        .anyMatch(notice -> notice.contains("\"tokens\" is empty or a token"));
    assertThat(verdicts(check("set column-type tokens text\nnot (t.tokens = null)", table)).get(0))
        .startsWith("holds");
  }

  @Test
  public void aRuleFileDeclaresNoTypeForAnEmptyColumnAndTheDialectsSpellingForWholeNumbers()
      throws IOException {
    String out = sandbox.path("out").toString();
    sandbox.run(sandbox.on(Command.OD, "nr;amount;note\n1;80;\n2;950;\n").with(Option.OUTPUT, out));
    assertThat(Files.readString(sandbox.path("out/rules.txt")))
        .contains("set column-type amount \"number:1.234,5\"")
        .doesNotContain("column-type note");
    String tomorrow = csv("nr;amount;note\n3;950;\n4;1.200;\n");
    assertThat(verdicts(sandbox.run(Settings.of(Command.CHECK, tomorrow).with(Option.RULES, out))))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("holds"));
    assertThat(check("set column-type amount number\nunique [amount]", tomorrow).notices())
        .anyMatch(notice -> notice.contains("1.200 in \"amount\""));
  }

  @Test
  public void aDeclaredSpellingIsOnlyATypeOnATypedColumn() throws IOException {
    Schema schema =
        SchemaBuilder.record("r")
            .fields()
            .name("day")
            .type(LogicalTypes.date().addToSchema(Schema.create(Schema.Type.INT)))
            .noDefault()
            .requiredDouble("price")
            .requiredBoolean("paid")
            .endRecord();
    File file = sandbox.path("t.avro").toFile();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<GenericRecord>(new GenericDatumWriter<>()).create(schema, file)) {
      writer.append(
          new GenericRecordBuilder(schema)
              .set("day", 31)
              .set("price", 1.125)
              .set("paid", true)
              .build());
    }
    String header =
        "set column-type day date:dmy\nset column-type price number:1.234,5\nset column-type paid text\n";
    assertThat(
            verdicts(
                    check(
                        header + "not (t.day = '01/02/1970' and t.price < 2 and t.paid = 'True')",
                        file.getPath()))
                .get(0))
        .startsWith("FAILS");
  }

  @Test
  public void theLargestDayOfATypedFileIsInfinity() throws IOException {
    Schema day = LogicalTypes.date().addToSchema(Schema.create(Schema.Type.INT));
    Schema schema =
        SchemaBuilder.record("r").fields().name("until").type(day).noDefault().endRecord();
    File file = sandbox.path("t.avro").toFile();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<GenericRecord>(new GenericDatumWriter<>()).create(schema, file)) {
      for (int until : List.of(0, Integer.MAX_VALUE, -Integer.MAX_VALUE)) {
        writer.append(new GenericRecordBuilder(schema).set("until", until).build());
      }
    }

    assertThat(check("not (t.until > '9999-12-31')", file.getPath()).rules().get(1))
        .endsWith(":2  until=\"infinity\"");
  }

  @Test
  public void comparisonsThatCannotMeanWhatTheySayGetANotice() throws IOException {
    String rules =
        "set column-type paid text:Yes/No\nnot (t.paid = 'Yes' and t.open = 'true' and t.at > t.closes)";

    assertThat(
            String.join(
                "\n",
                check(
                        rules,
                        csv(
                            "paid,open,at,closes\ntrue,True,2024-01-01 09:00,17:00\nfalse,NULL,,\n"))
                    .notices()))
        .contains(
            "\"paid\" is declared text:Yes/No, and its cells are of text:true/false",
            "Letter case counts in \"open\", because of NULL",
            "\"closes\" holds times of day");
  }

  @Test
  public void aComparisonOfTwoCurrenciesGetsANotice() throws IOException {
    assertThat(check("not (t.cost > t.price)", csv("cost,price\n£5,$6\n")).notices())
        .containsOnlyOnce(
            "A rule compares \"price\", in $, with \"cost\", in £. Nothing is converted.");
  }

  @Test
  public void constantsAreReadAsTheirColumnsCellsAre() throws IOException {
    Sandbox.Outcome outcome =
        check(
            "not (t.paid = 'YES')\nnot (t.start < '9:30 AM')\nnot (t.price > '$50')",
            csv("paid,start,price\nYes,9:00,$9\nNo,10:00,$60\n"));
    assertThat(verdicts(outcome)).hasSize(3).allMatch(line -> line.contains("1 row"));
    assertThat(outcome.rules().get(3)).endsWith("start=\"9:00\"");
  }

  @Test
  public void theReportSaysWhenNullsAreAmongTheOffendersEvenUnlisted() throws IOException {
    String table = csv("x,y\n-1,a\n-2,a\n-3,a\n-4,a\n,b\n");
    List<String> report =
        check("not (t.x < 0)\nnot (t.x < 0 and t.y = 'a')\nnot (t.x < 0 and t.x != null)", table)
            .rules();
    assertThat(report.get(0)).contains("5 rows");
    assertThat(report).filteredOn(line -> line.contains("Nulls")).containsExactly(report.get(4));
    assertThat(
            sandbox
                .run(settings("not (t.x < 0)", table).with(Option.FORMAT, Format.JSONL))
                .rules()
                .get(0))
        .contains("\"orderedNulls\":[\"x\"]");
  }

  @Test
  public void bareAndQuotedNumbersStayApartInJson() throws IOException {
    String table = csv("x\n1\n2\n");
    Settings json =
        settings("not (t.x > 007 and t.x > '7' and t.x > -.5 and t.x < +5.)", table)
            .with(Option.FORMAT, Format.JSONL);
    assertThat(verdicts(check(sandbox.run(json).rules().get(0), table)))
        .containsExactly("holds  not (t.x > 7 and t.x > \"7\" and t.x > -0.5 and t.x < 5)");
  }

  private String csv(String rows) throws IOException {
    return sandbox.on(Command.FD, rows).all(Option.INPUT).get(0);
  }

  private Settings settings(String rules, String table) throws IOException {
    return Settings.of(Command.CHECK, table)
        .with(Option.RULES, sandbox.write(rules.hashCode() + ".rules", rules));
  }

  private Sandbox.Outcome check(String rules, String table) throws IOException {
    return sandbox.run(settings(rules, table));
  }

  private static List<String> verdicts(Sandbox.Outcome outcome) {
    return outcome.rules().stream().filter(line -> line.matches("(holds|FAILS) .*")).toList();
  }
}
