/** Tests conditions on single rows, in one map-only job. */
@NullMarked
package io.dowser.table.internal.rows;

import org.jspecify.annotations.NullMarked;
