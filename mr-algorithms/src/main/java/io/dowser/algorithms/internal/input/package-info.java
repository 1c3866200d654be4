/** Finds the input's files and partitions, and plans their encoding. */
@NullMarked
package io.dowser.algorithms.internal.input;

import org.jspecify.annotations.NullMarked;
