/** Rules that each row obeys alone, and bounds on the number of rows. */
@NullMarked
package io.dowser.algorithms.internal.rule.row;

import org.jspecify.annotations.NullMarked;
