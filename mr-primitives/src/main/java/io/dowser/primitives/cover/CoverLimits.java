package io.dowser.primitives.cover;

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

  /** Wants covers of up to so many elements: each element is a family of its own. */
  public static CoverLimits ofSize(int elements, int maxSize) {
    int[] sizes = new int[elements];
    Arrays.fill(sizes, 1);
    return new CoverLimits(sizes, maxSize);
  }

  /** Wants covers that draw on up to so many families of the given sizes. */
  public static CoverLimits ofFamilies(int[] familySizes, int maxSize) {
    return new CoverLimits(familySizes, maxSize);
  }

  int maxSize() {
    return maxSize;
  }

  /** Tells whether a cover that draws on the most families can still take another element. */
  boolean hasLargerFamilies() {
    return familyOf.length >= firstOfFamily.length;
  }

  /** Returns the first element of an element's family. */
  int first(int element) {
    return firstOfFamily[familyOf[element]];
  }

  /** Returns the element after the last of an element's family. */
  int end(int element) {
    return firstOfFamily[familyOf[element] + 1];
  }
}
