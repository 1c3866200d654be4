package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.time.temporal.WeekFields;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Dates or times in a pattern of java.time that the user gave. */
final class PatternDateFormat implements CellFormat {
  static final String PREFIX = "date:";

  private final String pattern;
  private final DateTimeFormatter formatter;

  PatternDateFormat(String pattern) {
    this.pattern = pattern;
    DateTimeFormatterBuilder builder =
        new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(pattern);
    if (pattern.contains("y") && !pattern.contains("G")) {
      // Strict resolving refuses 30 February, but wants an era with each yyyy.
      builder.parseDefaulting(ChronoField.ERA, 1);
    }
    this.formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  @Override
  public String name() {
    return PREFIX + pattern;
  }

  @Override
  public ColumnType type() {
    return ColumnType.DATE;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    try {
      String cell = new String(text, from, to - from, UTF_8);
      TemporalAccessor parsed = formatter.parse(cell);
      LocalTime time = parsed.query(TemporalQueries.localTime());
      if (time == null && hasAny(parsed, ChronoField.HOUR_OF_AMPM, ChronoField.MINUTE_OF_HOUR)) {
        // Part of a time, such as hh with no AM or PM: ignoring it would merge values.
        return false;
      }
      LocalDateTime local = date(parsed).atTime(time == null ? LocalTime.MIDNIGHT : time);
      Instant instant = local.atZone(zone(parsed, cell, local)).toInstant();
      return DateKeys.write(instant.getEpochSecond(), instant.getNano(), key);
    } catch (DateTimeException e) {
      return false;
    }
  }

  /** An offset outranks a zone beside it, which has two offsets when clocks go back. */
  private static ZoneId zone(TemporalAccessor parsed, String cell, LocalDateTime local) {
    ZoneId zone = parsed.query(TemporalQueries.zoneId());
    ZoneOffset offset = parsed.query(TemporalQueries.offset());
    if (offset != null || zone == null) {
      return offset == null ? ZoneOffset.UTC : offset;
    }
    return ZoneNames.meant(cell, zone, local);
  }

  /** Fills in what the pattern leaves out from 1 January of a leap year. */
  private static LocalDate date(TemporalAccessor parsed) {
    LocalDate date = parsed.query(TemporalQueries.localDate());
    if (date != null) {
      return date;
    }
    for (TemporalField field :
        List.of(
            ChronoField.DAY_OF_YEAR,
            ChronoField.DAY_OF_WEEK,
            IsoFields.QUARTER_OF_YEAR,
            WeekFields.of(Locale.ENGLISH).weekBasedYear(),
            WeekFields.of(Locale.ENGLISH).weekOfWeekBasedYear())) {
      if (parsed.isSupported(field)) {
        throw new DateTimeException("the " + field + " does not make a date");
      }
    }
    return LocalDate.of(
        valueOr(parsed, ChronoField.YEAR, 2000),
        valueOr(parsed, ChronoField.MONTH_OF_YEAR, 1),
        valueOr(parsed, ChronoField.DAY_OF_MONTH, 1));
  }

  private static int valueOr(TemporalAccessor parsed, ChronoField field, int otherwise) {
    return parsed.isSupported(field) ? parsed.get(field) : otherwise;
  }

  private static boolean hasAny(TemporalAccessor parsed, ChronoField... fields) {
    return Arrays.stream(fields).anyMatch(parsed::isSupported);
  }
}
