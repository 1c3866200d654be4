/** Reads cells as numbers, dates or text, and gives each a key that sorts as its type does. */
@NullMarked
package io.dowser.table.internal.values;

import org.jspecify.annotations.NullMarked;
