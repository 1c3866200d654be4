package io.dowser.table.internal.typed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.MessageType;
import org.junit.Test;

public class CalendarsTest {
  private static final String JAVA = "parquet-mr version 1.10.1 (build 0)";
  private static final String VERSION = "org.apache.spark.version";
  private static final String LEGACY = "org.apache.spark.legacyDateTime";
  private static final Calendars HYBRID = new Calendars(true, true, true, null);
  private static final Calendars ONLY_INT96 = new Calendars(false, false, true, null);

  @Test
  public void sparkGoesByItsVersionAndItsLegacyKeys() {
    assertThat(spark(Map.of(VERSION, "2.4.8"))).isEqualTo(HYBRID);
    assertThat(spark(Map.of("org.apache.spark.sql.parquet.row.metadata", "{}"))).isEqualTo(HYBRID);
    assertThat(spark(Map.of(VERSION, "3.0.3"))).isEqualTo(ONLY_INT96);
    assertThat(spark(Map.of(VERSION, "3.1.0"))).isEqualTo(Calendars.GREGORIAN);
    assertThat(spark(Map.of(VERSION, "10.0.0"))).isEqualTo(Calendars.GREGORIAN);
    assertThat(spark(Map.of(VERSION, "3.5.1", "org.apache.spark.legacyINT96", "")))
        .isEqualTo(ONLY_INT96);
    assertThat(spark(Map.of(VERSION, "3.5.1", LEGACY, "")))
        .isEqualTo(new Calendars(true, true, false, null));
  }

  @Test
  public void hiveGoesByItsKeysAndOthersAreGregorian() {
    Calendars hive = new Calendars(true, false, true, null);
    Map<String, String> zone = Map.of("writer.time.zone", "UTC");

    assertThat(parquet(JAVA, "hive_schema", Map.of())).isEqualTo(hive);
    assertThat(parquet(JAVA, "hive_schema", Map.of("writer.date.proleptic", "false")))
        .isEqualTo(hive);
    assertThat(parquet(JAVA, "hive_schema", Map.of("writer.date.proleptic", "true")))
        .isEqualTo(ONLY_INT96);
    assertThat(parquet(JAVA, "hive_schema", zone)).isEqualTo(ONLY_INT96);
    assertThat(
            List.of(
                parquet("parquet-mr-trino version 440", "hive_schema", zone),
                parquet("parquet-cpp-arrow version 15.0.0", "schema", Map.of()),
                parquet(JAVA, "table", Map.of("iceberg.schema", "{}")),
                parquet(null, "schema", Map.of())))
        .containsOnly(Calendars.GREGORIAN);
  }

  @Test
  public void avroIsGregorianUnlessSparkOrHiveSaysOtherwise() {
    assertThat(Calendars.ofAvro(Map.of(VERSION, "2.4.8")::get)).isEqualTo(HYBRID);
    assertThat(Calendars.ofAvro(Map.of(VERSION, "4.0.0", LEGACY, "")::get))
        .isEqualTo(Calendars.ofAvro(Map.of("writer.proleptic", "false")::get))
        .isEqualTo(new Calendars(true, true, false, null));
    assertThat(
            List.of(
                Calendars.ofAvro(Map.of(VERSION, "4.0.0")::get),
                Calendars.ofAvro(Map.of("writer.proleptic", "true")::get),
                Calendars.ofAvro(key -> null)))
        .containsOnly(Calendars.GREGORIAN);
  }

  @Test
  public void everyDayKeepsTheDateThatJavasHybridCalendarGivesIt() {
    Calendar hybrid = new GregorianCalendar(TimeZone.getTimeZone("UTC"));
    for (long day = -900_000; day < -100_000; day++) {
      hybrid.setTimeInMillis(day * 86_400_000);
      int year = hybrid.get(Calendar.YEAR);
      long expected =
          LocalDate.of(
                      hybrid.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
                      hybrid.get(Calendar.MONTH) + 1,
                      1)
                  .toEpochDay()
              + hybrid.get(Calendar.DAY_OF_MONTH)
              - 1;

      assertThat(HYBRID.day(day)).isEqualTo(expected);
      assertThat(HYBRID.instant(day * 86_400 + 86_399, 1)).isEqualTo(expected * 86_400 + 86_399);
    }
  }

  @Test
  public void onlyTheHybridKindsOfValueAreMoved() {
    assertThat(ONLY_INT96.day(-719_164)).isEqualTo(-719_164);
    assertThat(ONLY_INT96.instant(-719_164L * 86_400, 1)).isEqualTo(-719_164L * 86_400);
    assertThat(ONLY_INT96.int96Second(-719_164L * 86_400))
        .isEqualTo(second("0001-01-01T00:00:00Z"));
  }

  @Test
  public void anInstantKeepsTheTimeOnTheWritersClock() {
    long midnight = -719_164L * 86_400;

    assertThat(in("UTC").instant(midnight, 1)).isEqualTo(second("0001-01-01T00:00:00Z"));
    assertThat(in("+03:00").instant(midnight - 3 * 3600, 1))
        .isEqualTo(second("0001-01-01T00:00:00+03:00"));
    // Chicago's local mean time.
    assertThat(in("America/Chicago").instant(midnight + 6 * 3600, 1))
        .isEqualTo(second("0001-01-01T00:00:00-05:50:36"));
    assertThat(in("America/Chicago").instant(1_000_000, 1)).isEqualTo(1_000_000);
  }

  private static long second(String time) {
    return Instant.parse(time).getEpochSecond();
  }

  private static Calendars in(String zone) {
    return spark(Map.of(VERSION, "3.5.1", LEGACY, "", "org.apache.spark.timeZone", zone));
  }

  private static Calendars spark(Map<String, String> keys) {
    return parquet(JAVA, "spark_schema", keys);
  }

  private static Calendars parquet(String writer, String schema, Map<String, String> keys) {
    return Calendars.ofParquet(
        new FileMetaData(
            new MessageType(schema), keys, writer, FileMetaData.EncryptionType.UNENCRYPTED, null));
  }
}
