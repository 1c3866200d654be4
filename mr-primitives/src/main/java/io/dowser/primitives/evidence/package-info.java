/** The genEVSet primitive: the distinct outcomes of comparing pairs of rows, with their counts. */
@NullMarked
package io.dowser.primitives.evidence;

import org.jspecify.annotations.NullMarked;
