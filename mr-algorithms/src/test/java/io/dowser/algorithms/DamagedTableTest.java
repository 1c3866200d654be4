package io.dowser.algorithms;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.avro.TableDescription;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.table.Table;
import io.dowser.testing.PlanChoice;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** No command gives an answer from an encoded table that is not whole. */
@RunWith(Parameterized.class)
public class DamagedTableTest {
  private static final List<String> PARTS = List.of("rows", "dictionary");

  @Rule public final Sandbox sandbox = new Sandbox();

  /** The first release wrote none. */
  @Parameterized.Parameter public boolean hasChecksums;

  private Path table;

  @Parameterized.Parameters(name = "checksums: {0}")
  public static List<Boolean> checksums() {
    return List.of(true, false);
  }

  @Before
  public void encodeInSeveralFiles() throws IOException {
    table = sandbox.path("table");
    sandbox.conf().set(Resources.BUDGET, "2000");
    sandbox.run(
        sandbox
            .on(Command.ENCODE, TestTable.random(5, 90, 5).toCsv())
            .with(Option.WORKERS, 3)
            .with(Option.OUTPUT, table.toString()));
    if (!hasChecksums) {
      describe(description());
    }
  }

  @Test
  public void everyPlanRefusesATableThatLostItsLastBlock() throws IOException {
    rewrite(file("rows", 1), 1, CodecFactory.nullCodec());
    List<Settings> runs = new ArrayList<>();
    PlanChoice.all().forEach(plan -> runs.add(plan.on(table.toString())));
    String rules = sandbox.write("rules", "[c0] -> c1\n");
    for (Memory memory : List.of(Memory.SMALL, Memory.LARGE)) {
      runs.add(on(Command.CHECK).with(Option.RULES, rules).with(Option.MEMORY, memory));
      runs.add(on(Command.PROFILE).with(Option.MEMORY, memory));
    }

    for (Settings run : runs) {
      assertThatThrownBy(() -> sandbox.run(run))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("table/rows", "is damaged", "encode it again");
    }
    assertThatThrownBy(() -> Table.open(sandbox.conf(), hadoop(table)))
        .isInstanceOf(InputException.class);
  }

  @Test
  public void aDictionaryThatLostAPage() throws IOException {
    rewrite(file("dictionary", 0), 1, CodecFactory.nullCodec());

    assertRefused(table.resolve("dictionary"));
  }

  @Test
  public void aFileThatIsLostCutShortEmptyOrACopyOfAnother() throws IOException {
    for (String part : PARTS) {
      Path file = file(part, 1);
      byte[] whole = Files.readAllBytes(file);

      Files.copy(file(part, 0), file, REPLACE_EXISTING);
      assertRefused(file);
      for (int length : List.of(whole.length - 1, whole.length - 40, 100, 0)) {
        Files.write(file, Arrays.copyOf(whole, length));
        assertRefused(file);
      }
      Files.delete(file);
      assertRefused(file);
      Files.write(file, whole);
    }
  }

  @Test
  public void aFileThatIsListedTwice() throws IOException {
    TableDescription description = description();
    description.getRowFiles().add(description.getRowFiles().get(0));
    describe(description);

    assertRefused(file("rows", 0));
  }

  @Test
  public void aFileOfOtherRecords() throws IOException {
    for (Path file : List.of(file("rows", 0), file("dictionary", 0))) {
      byte[] whole = Files.readAllBytes(file);
      for (String name :
          List.of(
              "com.example.Order",
              "java.lang.Thread",
              "io.dowser.avro.RowBlock",
              "io.dowser.avro.DictionaryPage")) {
        Schema schema = SchemaBuilder.record(name).fields().requiredString("rows").endRecord();
        try (DataFileWriter<GenericRecord> writer = writer()) {
          writer
              .create(schema, file.toFile())
              .append(new GenericRecordBuilder(schema).set("rows", "x").build());
        }
        assertRefused(file);
      }
      Files.copy(table.resolve(Table.DESCRIPTION), file, REPLACE_EXISTING);
      assertRefused(file);
      Files.write(file, whole);
    }
  }

  @Test
  public void aDescriptionThatIsCutShort() throws IOException {
    Path file = table.resolve(Table.DESCRIPTION);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 20));

    assertRefused(file);
  }

  @Test
  public void aChangedBitIsFoundByItsChecksumOrAtLeastInAMarker() throws IOException {
    for (String part : PARTS) {
      Path file = file(part, 0);
      byte[] whole = Files.readAllBytes(file);
      byte[] changed = whole.clone();
      changed[whole.length - (hasChecksums ? 18 : 2)] ^= 1;
      Files.write(file, changed);

      assertRefused(file);
      Files.write(file, whole);
    }
  }

  @Test
  public void aTableThatIsDamagedWhileTheRunGoesOnGivesNoAnswer() {
    RunListener vandal =
        new RunListener() {
          private boolean done;

          @Override
          public void stageProgress(String stage, double progress) {
            try {
              if (!done) {
                done = true;
                rewrite(file("rows", 1), 1, CodecFactory.nullCodec());
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        };

    assertThatThrownBy(
            () ->
                Dowser.run(
                    sandbox.conf(), on(Command.FD).with(Option.MEMORY, Memory.SMALL), vandal))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("table/rows", "of the 90 rows");
  }

  @Test
  public void aWholeTableIsReadHoweverItsRecordsAreStored() throws IOException {
    List<String> expected = sandbox.run(on(Command.FD)).rules();
    describe(description());
    rewrite(file("rows", 0), 0, CodecFactory.nullCodec());
    rewrite(file("rows", 1), 0, CodecFactory.deflateCodec(1));
    rewrite(file("dictionary", 0), 0, CodecFactory.deflateCodec(1));

    assertThat(sandbox.run(on(Command.FD)).rules()).isNotEmpty().isEqualTo(expected);
  }

  private void assertRefused(Path named) {
    assertThatThrownBy(() -> sandbox.run(on(Command.FD).with(Option.MEMORY, Memory.SMALL)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(named.toString(), "is damaged");
  }

  /** Writes a file again, with an Avro block for each record, less its last few. */
  private static void rewrite(Path file, int lost, CodecFactory codec) throws IOException {
    List<GenericRecord> records = new ArrayList<>();
    try (DataFileReader<GenericRecord> reader =
        new DataFileReader<>(file.toFile(), new GenericDatumReader<>())) {
      reader.forEach(records::add);
    }
    try (DataFileWriter<GenericRecord> writer = writer()) {
      writer.setCodec(codec).create(records.get(0).getSchema(), file.toFile());
      for (GenericRecord record : records.subList(0, records.size() - lost)) {
        writer.append(record);
        writer.sync();
      }
    }
  }

  private static DataFileWriter<GenericRecord> writer() {
    return new DataFileWriter<>(new GenericDatumWriter<>());
  }

  private Path file(String part, int position) throws IOException {
    try (Stream<Path> files = Files.list(table.resolve(part))) {
      return files.sorted().toList().get(position);
    }
  }

  private TableDescription description() throws IOException {
    return Table.open(sandbox.conf(), hadoop(table.resolve(Table.DESCRIPTION))).description();
  }

  /** Replaces the description with one that has no checksums. */
  private void describe(TableDescription description) throws IOException {
    RecordFiles.write(
        sandbox.conf(), hadoop(table.resolve(Table.DESCRIPTION)), List.of(description));
  }

  private Settings on(Command command) {
    return Settings.of(command, table.toString());
  }

  private static org.apache.hadoop.fs.Path hadoop(Path path) {
    return new org.apache.hadoop.fs.Path(path.toUri());
  }
}
