/** Writes rules in each format. A user's names stay text in all of them. */
@NullMarked
package io.dowser.algorithms.internal.export;

import org.jspecify.annotations.NullMarked;
