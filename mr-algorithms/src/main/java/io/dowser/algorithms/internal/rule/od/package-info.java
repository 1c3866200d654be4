/** Order dependencies: compatibilities in a context, and those between lists of columns. */
@NullMarked
package io.dowser.algorithms.internal.rule.od;

import org.jspecify.annotations.NullMarked;
