/** The plan that encodes the input: parse, rank and recode. */
@NullMarked
package io.dowser.algorithms.internal.encode;

import org.jspecify.annotations.NullMarked;
