package io.dowser.algorithms.internal.counting;

import io.dowser.avro.internal.ColumnRequest;

/** Where an encoded table has the columns that rules on pairs compare. */
interface PairLayout {
  int position(ColumnRequest column);

  /** Returns where it has a column in the codes that it shares with others. */
  int shared(ColumnRequest column);
}
