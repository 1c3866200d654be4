package io.dowser.algorithms.internal.input;

import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.JsonShape;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.RangeSummary;

/** A range that was read right: where it lies, what it held, and where it stands in the table. */
record ReadRange(InputRange range, RangeSummary summary, RangePlace place) {
  boolean isText() {
    return range.getLayout().getKind() == FileKind.TEXT;
  }

  boolean isDelimited() {
    return isText() && !isJson(range);
  }

  /** Tells whether rows are known by their lines, and not by their numbers. */
  private boolean hasLines() {
    return isText() && range.getLayout().getText().getJson() != JsonShape.DOCUMENT;
  }

  /** Names the file and the place of a line that counts from the start of the range. */
  String where(long line) {
    return InputFiles.name(range.getPath())
        + (hasLines() ? ", line " : ", row ")
        + (place.getFirstLine() + line);
  }

  static boolean isJson(InputRange range) {
    return range.getLayout().getText() != null && range.getLayout().getText().getJson() != null;
  }
}
