package io.dowser.primitives.cover.internal;

import io.dowser.kernel.internal.Bits;
import java.util.Arrays;

/**
 * Which covers are wanted. Elements form families of consecutive numbers, and a cover's size is the
 * number of families that it draws on. A cover never has all elements of a family of several.
 */
public final class CoverLimits {
  private final int[] familyOf;
  private final int[] firstOfFamily;
  private final int maxSize;

  private CoverLimits(int[] familySizes, int maxSize) {
    this.maxSize = maxSize;
    this.firstOfFamily = new int[familySizes.length + 1];
    for (int family = 0; family < familySizes.length; family++) {
      firstOfFamily[family + 1] = firstOfFamily[family] + familySizes[family];
    }
    this.familyOf = new int[firstOfFamily[familySizes.length]];
    for (int family = 0; family < familySizes.length; family++) {
      Arrays.fill(familyOf, firstOfFamily[family], firstOfFamily[family + 1], family);
    }
  }

  /** Wants covers of at most n elements: each element is a family of its own. */
  public static CoverLimits ofSize(int elements, int maxSize) {
    int[] sizes = new int[elements];
    Arrays.fill(sizes, 1);
    return new CoverLimits(sizes, maxSize);
  }

  /** Wants covers that draw on at most n families of the given sizes. */
  public static CoverLimits ofFamilies(int[] familySizes, int maxSize) {
    return new CoverLimits(familySizes, maxSize);
  }

  public int maxSize() {
    return maxSize;
  }

  /** Tells whether a cover that has the given number of elements may take another. */
  boolean mayGrow(int size) {
    return size < maxSize || hasLargerFamilies();
  }

  private boolean hasLargerFamilies() {
    return familyOf.length >= firstOfFamily.length;
  }

  /**
   * Removes the candidates that would complete a family, or draw on one too many, after some chosen
   * elements.
   *
   * @return whether those draw on as many families as a cover may
   */
  boolean dropUnwanted(int[] chosen, int size, long[] candidates) {
    if (!hasLargerFamilies()) {
      Arrays.fill(candidates, size < maxSize ? candidates.length : 0, candidates.length, 0);
      return size >= maxSize;
    }
    int[] taken = new int[firstOfFamily.length];
    int families = 0;
    for (int i = 0; i < size; i++) {
      families += taken[familyOf[chosen[i]]]++ == 0 ? 1 : 0;
    }
    for (int element = 0; element < familyOf.length; element++) {
      int family = familyOf[element];
      if (taken[family] == 0
          ? families >= maxSize
          : taken[family] + 1 >= firstOfFamily[family + 1] - firstOfFamily[family]) {
        Bits.remove(candidates, element);
      }
    }
    return families >= maxSize;
  }
}
