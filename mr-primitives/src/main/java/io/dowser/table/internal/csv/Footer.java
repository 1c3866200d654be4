package io.dowser.table.internal.csv;

import io.dowser.avro.internal.ResultFooter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows the lines that query tools print below a result. */
final class Footer {
  /** The most bytes of them, besides the border of a box. */
  static final int LONGEST = 512;

  private static final String NUMBER = "(\\d{1,18}|\\d{1,3}(?:,\\d{3}){1,5})";
  private static final String ROWS =
      "(?:row|zeile|ligne|fila|riga|righe|linha|registro|rij|rad|строк|行)[\\p{L}()]{0,6}";

  /** As in psql and Trino. It follows the last row at once. */
  private static final String BARE = "\\(" + NUMBER + " " + ROWS + "\\)";

  /** As in sqlcmd, which puts a blank line first, like those below. */
  private static final String AFFECTED = "\\(" + NUMBER + " " + ROWS + " [\\p{L}() ]{1,20}\\)";

  /** As in SQL*Plus, Db2, Beeline and mysql. */
  private static final String SELECTED =
      NUMBER
          + " (?:rows?|record\\(s\\)) (?:selected|in set)(?:\\.|, \\d+ warnings?)?(?: \\([^\"]*\\))?";

  private static final String SHOWN = "only showing top " + NUMBER + " rows?";

  private static final Pattern COUNT =
      Pattern.compile("(?iu)" + String.join("|", BARE, AFFECTED, SELECTED, SHOWN));
  private static final int BARE_GROUP = 1;

  /** Timers, prompts and greetings. */
  private static final Pattern CHATTER =
      Pattern.compile(
          "(Time: [\\d.,]+ ms|Time taken: \\d|Completion time: \\d|Elapsed: \\d|SQL>|mysql>"
              + "|Changed database context to )[^\"]*");

  private Footer() {}

  /**
   * Reads the last lines of a file, if they are all footer.
   *
   * @param headed whether the table has a frame at its top
   * @param line the number of the first of the lines
   */
  static @Nullable ResultFooter parse(List<String> lines, boolean headed, long line) {
    ResultFooter footer = null;
    for (int at = 0; at < lines.size(); at++) {
      String text = lines.get(at).replace('\u001A', ' ').strip();
      if (text.isEmpty()) {
        // In a table of one column, other blank lines are nulls.
        if (footer == null && at > 0) {
          return null;
        }
        continue;
      }
      Matcher count = COUNT.matcher(text);
      if (count.matches() && (footer == null || footer.getRows() == null)) {
        if (footer == null && at > 0 && count.group(BARE_GROUP) != null) {
          return null;
        }
        footer = new ResultFooter(line + at, text, rows(count));
      } else if (footer == null && headed && (isChatter(text) || Ruler.isBorder(text))) {
        footer = new ResultFooter(line + at, text, null);
      } else if (footer == null || !isChatter(text)) {
        return null;
      }
    }
    return footer;
  }

  static boolean isChatter(String line) {
    return CHATTER.matcher(line).matches();
  }

  private static long rows(Matcher count) {
    int group = 1;
    while (count.group(group) == null) {
      group++;
    }
    return Long.parseLong(count.group(group).replace(",", ""));
  }
}
