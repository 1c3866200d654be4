package io.dowser.table.internal.values;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;

/**
 * Gives a zone's name its own offset. Java reads both EST and EDT as New York, and then takes the
 * offset from the date, which is wrong when clocks go back and where they never change.
 */
final class ZoneNames {
  /** India, Ireland and Israel all use it, and Java takes it for GMT. */
  static final String AMBIGUOUS = "IST";

  private static final int SUMMER_SECONDS = 3600;

  /** The abbreviations that Java puts in the wrong place, or does not know to be of summer. */
  private static final Map<String, String> OFFSETS =
      Map.of(
          "BST", "+01", "MET", "+01", "MEST", "+02", "IDT", "+03", "ACST", "+09:30", "CLT", "-04",
          "CLST", "-03");

  private ZoneNames() {}

  /** Returns the zone that a cell means, given the one that Java read from it. */
  static ZoneId meant(String cell, ZoneId read, LocalDateTime time) {
    if (read.getId().length() > "CEST".length() && cell.contains(read.getId())) {
      return read;
    }
    TimeZone zone = TimeZone.getTimeZone(read);
    String winter = zone.getDisplayName(false, TimeZone.SHORT, Locale.ENGLISH);
    String summer = zone.getDisplayName(true, TimeZone.SHORT, Locale.ENGLISH);
    ZoneOffset standard = read.getRules().getStandardOffset(time.atZone(read).toInstant());
    for (String word : cell.toUpperCase(Locale.ROOT).split("[^A-Z]+", -1)) {
      if (word.equals(AMBIGUOUS)) {
        throw new DateTimeException(word + " names several zones");
      }
      if (OFFSETS.containsKey(word)) {
        return ZoneOffset.of(OFFSETS.get(word));
      }
      if (List.of(winter, "STANDARD").contains(word)) {
        return standard;
      }
      if (List.of(summer, "DAYLIGHT", "SUMMER").contains(word)) {
        return ZoneOffset.ofTotalSeconds(standard.getTotalSeconds() + SUMMER_SECONDS);
      }
    }
    return read;
  }
}
