/** The genEQClass primitive: the equivalence classes of column sets, or their number. */
@NullMarked
package io.dowser.primitives.eqclass;

import org.jspecify.annotations.NullMarked;
