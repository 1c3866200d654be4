package io.dowser.scan.internal.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnMatch;
import io.dowser.kernel.ByteStrings;
import io.dowser.scan.internal.batch.ColumnCells;
import io.dowser.scan.internal.batch.Values;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import io.dowser.table.internal.values.PlainKeys;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The forms under which the cells of one column of a reference look for each other. A form is a
 * key, by which rows meet, and a <em>writing</em>, which is empty for the plain spelling of that
 * key.
 *
 * <p>A child's cell has one form. A parent's may have two if the types differ: one for its plain
 * spelling, and one for how it is written. Text meets under its lower case, so that an orphan can
 * be told from one that differs only in that.
 */
final class ReferenceKeys {
  /** One form of each entry of a column, and the entries that have it. */
  record Form(ByteStrings keys, ByteStrings writings, BitSet present) {
    Form() {
      this(new ByteStrings(), new ByteStrings(), new BitSet());
    }

    private void add(byte[] key, byte[] writing) {
      present.set(keys.size(), key.length > 0);
      keys.add(key);
      writings.add(writing);
    }
  }

  private static final byte[] NONE = {};

  private final ColumnMatch match;
  private final CellFormat childFormat;
  private final boolean isParent;
  private final PlainKeys plain = new PlainKeys();
  private final KeyBuffer key = new KeyBuffer();
  private final Cell tidy = Cell.tidying();
  private @Nullable Values entries;
  private List<Form> forms = List.of();

  ReferenceKeys(ColumnMatch match, String childFormat, boolean isParent) {
    this.match = match;
    this.childFormat = CellFormats.named(childFormat);
    this.isParent = isParent;
  }

  /** Tells whether a child is found in a parent with its key, given their writings. */
  static boolean finds(ColumnMatch match, ByteBuffer child, ByteBuffer parent) {
    return child.equals(parent)
        || (match != ColumnMatch.TEXTS
            && (match != ColumnMatch.TEXT_PARENT || !parent.hasRemaining()));
  }

  List<Form> of(ColumnCells cells) {
    if (!cells.entries().equals(entries)) {
      entries = cells.entries();
      forms = make(cells, entries);
    }
    return forms;
  }

  private List<Form> make(ColumnCells cells, Values values) {
    ByteStrings keys = values.keys();
    Form first = new Form();
    Form second = new Form();
    boolean mixed = match == ColumnMatch.TEXT_PARENT || match == ColumnMatch.MIXED;
    for (int entry = 0; entry < keys.size(); entry++) {
      byte[] own = keys.get(entry);
      byte[] writing =
          values.type() == ColumnType.TEXT || match == ColumnMatch.VALUES || own.length == 0
              ? NONE
              : writing(cells, entry, own);
      if (match == ColumnMatch.TEXTS) {
        byte[] lower = new String(own, UTF_8).toLowerCase(Locale.ROOT).getBytes(UTF_8);
        first.add(lower, Arrays.equals(lower, own) ? NONE : own);
      } else {
        first.add(mixed ? plain(values.type(), own) : own, writing);
      }
      if (isParent && match == ColumnMatch.MIXED) {
        second.add(plain(ColumnType.TEXT, writing), NONE);
      } else if (isParent && match == ColumnMatch.TEXT_PARENT) {
        byte[] read =
            own.length > 0 && childFormat.read(own, 0, own.length, key)
                ? plain(childFormat.type(), key.copy())
                : NONE;
        second.add(Arrays.equals(read, first.keys().get(entry)) ? NONE : read, own);
      }
    }
    return second.present().isEmpty() ? List.of(first) : List.of(first, second);
  }

  private byte[] writing(ColumnCells cells, int entry, byte[] own) {
    byte[] written = cells.written(entry);
    if (written.length == 0) {
      return NONE;
    }
    tidy.set(written, 0, written.length);
    return tidy.toString().equals(CellFormats.show(cells.type(), own))
        ? NONE
        : tidy.toString().getBytes(UTF_8);
  }

  private byte[] plain(ColumnType type, byte[] sortKey) {
    return sortKey.length == 0 ? NONE : plain.of(type, sortKey);
  }
}
