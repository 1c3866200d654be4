/** Reads JSON objects as rows. */
@NullMarked
package io.dowser.table.internal.json;

import org.jspecify.annotations.NullMarked;
