/**
 * Reads CSV as bytes, with no object for a cell: a String for each would be most of a run's time.
 */
@NullMarked
package io.dowser.table.internal.csv;

import org.jspecify.annotations.NullMarked;
