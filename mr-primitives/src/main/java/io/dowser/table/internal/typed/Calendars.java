package io.dowser.table.internal.typed;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.function.Function;
import org.apache.orc.OrcProto;
import org.apache.orc.Reader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.jspecify.annotations.Nullable;

/**
 * The calendars in which a file counts its days. Dowser's is the Gregorian one, for all years.
 * Hive, and Spark in its legacy mode, use the <i>hybrid</i> one, which is Julian before 15 October
 * 1582. So they store 0001-01-01 as the number that others read as 0000-12-30.
 *
 * @param hybridTimestamps is about instants only. No writer shifts a local timestamp of Parquet or
 *     Avro, or a time of day
 * @param zone where the writer's days began
 */
record Calendars(
    boolean hybridDates, boolean hybridTimestamps, boolean hybridInt96, @Nullable TimeZone zone) {
  static final Calendars GREGORIAN = new Calendars(false, false, false, null);

  private static final long SECONDS_PER_DAY = 86_400;
  private static final long FIRST_GREGORIAN_DAY = -141_427;
  private static final long JULIAN_FIRST_OF_MARCH_IN_YEAR_0 = -719_470;
  private static final long DAYS_IN_FOUR_YEARS = 1461;

  /** Before 1900, the zones of java.util lack the local mean time that those of java.time have. */
  private static final long FIRST_SECOND_OF_1900 = -2_208_988_800L;

  /** The key under which a copy notes its original's calendars, since it has another writer. */
  static final String COPIED = "dowser.hybrid-calendars";

  private static final String SPARK = "org.apache.spark.";

  static Calendars ofParquet(FileMetaData footer) {
    Map<String, String> keys = footer.getKeyValueMetaData();
    String copied = keys.get(COPIED);
    if (copied != null) {
      return new Calendars(
          copied.contains("dates"),
          copied.contains("timestamps"),
          copied.contains("int96"),
          ofSpark(keys::get).zone());
    }
    // Trino, which is Gregorian, imitates Hive's files but calls itself parquet-mr-trino.
    boolean byJava = String.valueOf(footer.getCreatedBy()).matches("parquet-mr( .*)?");
    if (keys.containsKey(SPARK + "version")
        || (byJava && keys.containsKey(SPARK + "sql.parquet.row.metadata"))) {
      return ofSpark(keys::get);
    }
    String proleptic = keys.get("writer.date.proleptic");
    if (proleptic != null) {
      return new Calendars(!Boolean.parseBoolean(proleptic), false, true, null);
    }
    // Hive 3.1 was Gregorian but for INT96. From 3.1.2 on it can be told by the zone that it notes.
    return byJava && footer.getSchema().getName().equals("hive_schema")
        ? new Calendars(!keys.containsKey("writer.time.zone"), false, true, null)
        : GREGORIAN;
  }

  /** Takes the lookup of a file's metadata. */
  static Calendars ofAvro(Function<String, @Nullable String> keys) {
    if (keys.apply(SPARK + "version") != null) {
      return ofSpark(keys);
    }
    boolean byHive = "false".equals(keys.apply("writer.proleptic"));
    return new Calendars(byHive, byHive, false, null);
  }

  /** Tells whether an ORC file is hybrid. Its library then converts the values itself. */
  static boolean isHybrid(Reader orc) {
    OrcProto.Footer footer = orc.getFileTail().getFooter();
    // Iceberg stores Gregorian numbers, and leaves the footer at the library's default.
    boolean byIceberg =
        footer.getTypesList().stream()
            .flatMap(type -> type.getAttributesList().stream())
            .anyMatch(attribute -> attribute.getKey().equals("iceberg.id"));
    // Only Java's writer, whose id is 0, was hybrid before footers named the calendar.
    boolean mayBeHybrid =
        footer.getWriter() == 0 || footer.getCalendar() == OrcProto.CalendarKind.JULIAN_GREGORIAN;
    return !byIceberg && mayBeHybrid && !orc.writerUsedProlepticGregorian();
  }

  /** Returns the value of {@link #COPIED}. */
  String asCopied() {
    return ((hybridDates ? "dates " : "")
            + (hybridTimestamps ? "timestamps " : "")
            + (hybridInt96 ? "int96" : ""))
        .strip();
  }

  /** Returns the Gregorian days since 1970 of a stored date. */
  long day(long stored) {
    return hybridDates ? gregorianDay(stored) : stored;
  }

  /** Returns the Gregorian ticks since 1970 of a stored instant. */
  long instant(long ticks, long ticksPerSecond) {
    if (!hybridTimestamps) {
      return ticks;
    }
    long second = Math.floorDiv(ticks, ticksPerSecond);
    return ticks + (gregorianSecond(second) - second) * ticksPerSecond;
  }

  /** Does the same for the whole seconds of Parquet's INT96. */
  long int96Second(long stored) {
    return hybridInt96 ? gregorianSecond(stored) : stored;
  }

  /** Spark became Gregorian in 3.0, and for INT96 in 3.1. Old releases note no version. */
  private static Calendars ofSpark(Function<String, @Nullable String> keys) {
    String version = Objects.requireNonNullElse(keys.apply(SPARK + "version"), "1.");
    boolean old = version.matches("[012]\\..*");
    boolean hybrid = old || keys.apply(SPARK + "legacyDateTime") != null;
    boolean int96 = old || version.startsWith("3.0.") || keys.apply(SPARK + "legacyINT96") != null;
    String zone = keys.apply(SPARK + "timeZone");
    // TimeZone would take an offset with no GMT before it for 0.
    return new Calendars(
        hybrid,
        hybrid,
        int96,
        zone == null ? null : TimeZone.getTimeZone(zone.replaceFirst("^(UTC?)?(?=[-+])", "GMT")));
  }

  /** Keeps the year, month and day. A 29 February that only Julian years have becomes 1 March. */
  private static long gregorianDay(long day) {
    if (day >= FIRST_GREGORIAN_DAY) {
      return day;
    }
    long year = Math.floorDiv(4 * (day - JULIAN_FIRST_OF_MARCH_IN_YEAR_0) + 3, DAYS_IN_FOUR_YEARS);
    return day + 2 - Math.floorDiv(year, 100) + Math.floorDiv(year, 400);
  }

  /** Keeps the date and the time that the writer's clock showed. */
  private long gregorianSecond(long second) {
    if (second >= FIRST_SECOND_OF_1900) {
      return second;
    }
    long local = second + (zone == null ? 0 : zone.getOffset(second * 1000) / 1000);
    long day = Math.floorDiv(local, SECONDS_PER_DAY);
    long moved = local + (gregorianDay(day) - day) * SECONDS_PER_DAY;
    return zone == null
        ? moved
        : LocalDateTime.ofEpochSecond(moved, 0, ZoneOffset.UTC)
            .atZone(zone.toZoneId())
            .toEpochSecond();
  }
}
