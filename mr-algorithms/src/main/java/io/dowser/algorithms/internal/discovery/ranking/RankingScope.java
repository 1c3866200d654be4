package io.dowser.algorithms.internal.discovery.ranking;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.avro.Section;
import java.util.List;

/**
 * What a command ranks, and how much of it.
 *
 * @param longestFd the longest left side that the search for FDs has
 * @param longestOrderContext the longest context of the ODs that a DC is said to restate
 */
public record RankingScope(Settings settings, int longestFd, int longestOrderContext) {
  /** The rules of each section that a profile keeps for its report. */
  private static final int REPORTED = 100;

  private static final int DOUBTFUL = 3;

  boolean isProfile() {
    return settings.command() == Command.PROFILE;
  }

  boolean shows(Section section) {
    if (section == Section.EQUIVALENT && longestFd == 0) {
      return false;
    }
    return switch (settings.command()) {
      case UCC -> section == Section.KEY;
      case FD ->
          section == Section.FD || section == Section.CONSTANT || section == Section.EQUIVALENT;
      case OD -> section == Section.ORDER;
      case DC -> section == Section.DENIAL;
      default -> true;
    };
  }

  int kept() {
    return Math.max(isProfile() ? REPORTED : 0, settings.get(Option.TOP));
  }

  /** Returns how many of a section's rules are printed. */
  int printed(Section section, List<ScoredRule> rules) {
    if (settings.has(Option.TOP)) {
      return settings.get(Option.TOP);
    }
    // What may be chance is worth a line only where there is nothing better.
    long solid = rules.stream().takeWhile(rule -> !rule.score().getMayBeChance()).count();
    return (int) Math.min(lines(section), solid == 0 ? DOUBTFUL : solid);
  }

  /** With these, a summary takes at most 50 lines. */
  private static int lines(Section section) {
    return switch (section) {
      case FD -> 10;
      case NEAR_FD, EQUIVALENT -> 4;
      case KEY, ORDER -> 3;
      case NEAR_KEY, CONSTANT, DENIAL -> 2;
    };
  }
}
