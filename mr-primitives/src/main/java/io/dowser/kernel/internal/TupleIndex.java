package io.dowser.kernel.internal;

import java.util.Arrays;

/** Numbers distinct tuples of words in the order in which they come. */
public final class TupleIndex {
  private final int words;
  private long[] tuples;
  private int size;

  /** By slot: a tuple's number plus 1, or 0 if the slot is free. */
  private int[] slots = new int[64];

  private int shift = Long.SIZE - 6;

  public TupleIndex(int words) {
    this.words = words;
    this.tuples = new long[16 * words];
  }

  public int words() {
    return words;
  }

  public int size() {
    return size;
  }

  /** Returns the array itself: tuple i takes the words from i * words. */
  public long[] tuples() {
    return tuples;
  }

  /** Returns the number of the tuple at an offset of an array, and adds the tuple if it is new. */
  public int add(long[] source, int offset) {
    int slot = slotOf(source, offset);
    return slots[slot] != 0 ? slots[slot] - 1 : insert(slot, source, offset);
  }

  /** Returns the number of a tuple, or -1 if it was never added. */
  public int find(long[] source, int offset) {
    return slots[slotOf(source, offset)] - 1;
  }

  private int slotOf(long[] source, int offset) {
    int mask = slots.length - 1;
    long first = source[offset];
    long hash = first * Numbers.GOLDEN;
    for (int word = 1; word < words; word++) {
      hash = (Long.rotateLeft(hash, 27) ^ source[offset + word]) * Numbers.GOLDEN;
    }
    int slot = (int) (((hash ^ (hash >>> 32)) * Numbers.GOLDEN) >>> shift);
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      int at = (slots[slot] - 1) * words;
      if (tuples[at] == first && (words == 1 || restEquals(at, source, offset))) {
        break;
      }
    }
    return slot;
  }

  private boolean restEquals(int at, long[] source, int offset) {
    for (int word = 1; word < words; word++) {
      if (tuples[at + word] != source[offset + word]) {
        return false;
      }
    }
    return true;
  }

  private int insert(int slot, long[] source, int offset) {
    if ((size + 1L) * words > tuples.length) {
      tuples = Arrays.copyOf(tuples, Numbers.grown(tuples.length, (size + 1L) * words));
    }
    System.arraycopy(source, offset, tuples, size * words, words);
    slots[slot] = ++size;
    if (size * 3L > slots.length) {
      slots = new int[Numbers.grown(0, 2L * slots.length)];
      shift--;
      for (int tuple = 0; tuple < size; tuple++) {
        slots[slotOf(tuples, tuple * words)] = tuple + 1;
      }
    }
    return size - 1;
  }
}
