package io.dowser.table.internal.encode;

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
}
