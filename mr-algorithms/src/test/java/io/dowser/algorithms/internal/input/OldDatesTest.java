package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.Rule;
import org.junit.Test;

/** Each writer of Parquet and Avro gets back the first day of the year 1 that it wrote. */
public class OldDatesTest {
  private static final int HYBRID = -719_164;
  private static final int GREGORIAN = -719_162;
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long MICROS_OF_DAY = 86_399_500_000L;
  private static final String VERSION = "org.apache.spark.version";
  private static final String LEGACY = "org.apache.spark.legacyDateTime";
  private static final String DAY = "0001-01-01";
  private static final String TIME = "0001-01-01T23:59:59.5";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void parquet() throws IOException {
    assertParquet(Map.of(VERSION, "2.4.8"), HYBRID, HYBRID, HYBRID);
    assertParquet(Map.of(VERSION, "3.0.3"), GREGORIAN, GREGORIAN, HYBRID);
    assertParquet(Map.of(VERSION, "3.5.1", LEGACY, ""), HYBRID, HYBRID, GREGORIAN);
    assertParquet(Map.of(VERSION, "3.5.1"), GREGORIAN, GREGORIAN, GREGORIAN);
    assertParquet(Map.of("writer.date.proleptic", "false"), HYBRID, GREGORIAN, HYBRID);
    assertParquet(Map.of(), GREGORIAN, GREGORIAN, GREGORIAN);
  }

  /** The bad rows lose the footer's copy of the schema, by which old Spark is known. */
  @Test
  public void aSplitKeepsTheCalendar() throws IOException {
    Path file =
        assertParquet(
            Map.of("org.apache.spark.sql.parquet.row.metadata", "{}"), HYBRID, HYBRID, HYBRID);
    sandbox.run(
        Settings.of(Command.CHECK, file.toString())
            .with(Option.RULES, sandbox.write("rules", "old: check (day > '1900-01-01')"))
            .with(Option.OUTPUT, sandbox.path("out").toString())
            .with(Option.SPLIT, true));
    assertThat(Decoded.file(sandbox, sandbox.path("out/bad").toString()).rows())
        .containsExactly(List.of(DAY, TIME, TIME, TIME, "old"));
  }

  @Test
  public void avro() throws IOException {
    assertAvro(Map.of(VERSION, "3.5.1", LEGACY, ""), HYBRID);
    assertAvro(Map.of("writer.proleptic", "false"), HYBRID);
    assertAvro(Map.of(VERSION, "3.5.1"), GREGORIAN);
    assertAvro(Map.of(), GREGORIAN);
  }

  /** Takes the day that the writer stores for a date, for an instant and for INT96. */
  private Path assertParquet(Map<String, String> keys, int date, int instant, int int96)
      throws IOException {
    Path file = Files.createTempDirectory(sandbox.getRoot().toPath(), "t").resolve("old");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            """
            message row { required int32 day (DATE); required int64 at (TIMESTAMP(MICROS,true));
              required int64 local (TIMESTAMP(MICROS,false)); required int96 wide; }
            """);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withType(schema)
            .withExtraMetaData(keys)
            .build()) {
      writer.write(
          new SimpleGroup(schema)
              .append("day", date)
              .append("at", micros(instant))
              .append("local", micros(GREGORIAN))
              .append("wide", new NanoTime(JULIAN_DAY_OF_1970 + int96, MICROS_OF_DAY * 1000)));
    }

    assertThat(Decoded.file(sandbox, file.toString()).rows())
        .as("%s", keys)
        .containsExactly(List.of(DAY, TIME, TIME, TIME));
    return file;
  }

  private void assertAvro(Map<String, String> keys, int day) throws IOException {
    Path file = Files.createTempFile(sandbox.getRoot().toPath(), "old", ".avro");
    Schema schema =
        new Schema.Parser()
            .parse(
                """
                {"type":"record","name":"Row","fields":[
                  {"name":"day","type":{"type":"int","logicalType":"date"}},
                  {"name":"at","type":{"type":"long","logicalType":"timestamp-micros"}},
                  {"name":"local","type":{"type":"long","logicalType":"local-timestamp-micros"}}]}
                """);
    try (DataFileWriter<GenericRecord> writer = new DataFileWriter<>(new GenericDatumWriter<>())) {
      keys.forEach(writer::setMeta);
      writer.create(schema, file.toFile());
      writer.append(
          new GenericRecordBuilder(schema)
              .set("day", day)
              .set("at", micros(day))
              .set("local", micros(GREGORIAN))
              .build());
    }

    assertThat(Decoded.file(sandbox, file.toString()).rows())
        .as("%s", keys)
        .containsExactly(List.of(DAY, TIME, TIME));
  }

  private static long micros(int day) {
    return day * 86_400_000_000L + MICROS_OF_DAY;
  }
}
