/** Scores rules, and keeps each fact once. */
@NullMarked
package io.dowser.algorithms.internal.rank;

import org.jspecify.annotations.NullMarked;
