package io.dowser.table.internal.encode;

import io.dowser.kernel.internal.Numbers;

/** Names a block by its range and its position there, until its position in the table is known. */
final class BlockIds {
  private BlockIds() {}

  static long of(int range, int position) {
    return ((long) range << Integer.SIZE) | position;
  }

  static int range(long block) {
    return (int) (block >>> Integer.SIZE);
  }

  static int position(long block) {
    return (int) block;
  }

  /**
   * Names a block of an encoded table by its first row, scrambled so that blocks spread over
   * reducers.
   */
  static long ofEncoded(long firstRow) {
    return Integer.toUnsignedLong(
        Integer.rotateLeft((int) firstRow * (int) Numbers.GOLDEN, Short.SIZE));
  }
}
