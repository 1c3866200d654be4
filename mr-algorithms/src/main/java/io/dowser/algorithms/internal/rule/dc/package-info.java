/** Denial constraints. */
@NullMarked
package io.dowser.algorithms.internal.rule.dc;

import org.jspecify.annotations.NullMarked;
