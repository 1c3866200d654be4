/** Counts the rows or pairs that break a rule, and finds them: for check, near-rules and scores. */
@NullMarked
package io.dowser.algorithms.internal.counting;

import org.jspecify.annotations.NullMarked;
