/** Dowser's own search for keys, FDs and ODs, which is exact in two jobs. */
@NullMarked
package io.dowser.algorithms.internal.discovery.pivot;

import org.jspecify.annotations.NullMarked;
