/** Reads files of rules. */
@NullMarked
package io.dowser.algorithms.internal.rules;

import org.jspecify.annotations.NullMarked;
