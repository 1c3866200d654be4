/** Sorts, stores and prints the rules that a run finds. */
@NullMarked
package io.dowser.algorithms.internal.results;

import org.jspecify.annotations.NullMarked;
