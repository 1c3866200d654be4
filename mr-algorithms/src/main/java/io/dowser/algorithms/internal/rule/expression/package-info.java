/** The conditions on one row that follow check and where. */
@NullMarked
package io.dowser.algorithms.internal.rule.expression;

import org.jspecify.annotations.NullMarked;
