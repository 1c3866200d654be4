/** The setCover primitive: all minimal sets of elements that meet every edge. */
@NullMarked
package io.dowser.primitives.cover;

import org.jspecify.annotations.NullMarked;
