/** The pivot algorithm. */
@NullMarked
package io.dowser.algorithms.internal.pivot;

import org.jspecify.annotations.NullMarked;
