/** Rules on the aggregates of a table, or of each group of its rows. */
@NullMarked
package io.dowser.algorithms.internal.rule.aggregate;

import org.jspecify.annotations.NullMarked;
