package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import java.util.Locale;

/** Text in which two words count in any letter case. Each is stored as the name spells it. */
final class BooleanFormat implements CellFormat {
  private static final int LOWER_CASE_BIT = 0x20;

  private final String words;
  private final byte[][] spelled = new byte[2][];

  /** Takes the words with a slash between them, as in Yes/No. */
  BooleanFormat(String words) {
    this.words = words;
    int slash = words.indexOf('/');
    spelled[0] = words.substring(0, slash).getBytes(UTF_8);
    spelled[1] = words.substring(slash + 1).getBytes(UTF_8);
  }

  @Override
  public String name() {
    return "text:" + words;
  }

  @Override
  public ColumnType type() {
    return ColumnType.TEXT;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    int word = word(text, from, to);
    if (word < 0) {
      key.set(text, from, to);
    } else {
      key.set(spelled[word], 0, spelled[word].length);
    }
    return true;
  }

  /** Returns which of the two words a cell is, or -1. */
  int word(byte[] text, int from, int to) {
    int word = to - from == spelled[0].length ? 0 : 1;
    boolean same = to - from == spelled[word].length;
    for (int i = 0; same && i < to - from; i++) {
      same = (text[from + i] | LOWER_CASE_BIT) == (spelled[word][i] | LOWER_CASE_BIT);
    }
    return same ? word : -1;
  }

  BooleanFormat inUpperCase() {
    return new BooleanFormat(words.toUpperCase(Locale.ROOT));
  }

  BooleanFormat capitalised() {
    char[] letters = words.toCharArray();
    for (int first : new int[] {0, words.indexOf('/') + 1}) {
      letters[first] = Character.toUpperCase(letters[first]);
    }
    return new BooleanFormat(new String(letters));
  }
}
