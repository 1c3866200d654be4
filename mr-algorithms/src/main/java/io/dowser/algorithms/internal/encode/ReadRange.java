package io.dowser.algorithms.internal.encode;

import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.RangeSummary;

/** A range that was read right: where it lies, what it held, and where it stands in the table. */
record ReadRange(InputRange range, RangeSummary summary, RangePlace place) {
  boolean isText() {
    return range.getLayout().getKind() == FileKind.TEXT;
  }

  /** Names the file and the place of a line that counts from the start of the range. */
  String where(long line) {
    return InputFiles.name(range.getPath())
        + (isText() ? ", line " : ", row ")
        + (place.getFirstLine() + line);
  }
}
