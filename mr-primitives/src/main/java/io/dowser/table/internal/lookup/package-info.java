/** Fetches a few rows or values from an encoded table, in jobs that stream past all of it. */
@NullMarked
package io.dowser.table.internal.lookup;

import org.jspecify.annotations.NullMarked;
