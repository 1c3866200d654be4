/**
 * The scan: one pass over a table, in typed batches, that feeds any number of measures. {@link
 * io.dowser.scan.Scan} builds its job.
 */
@NullMarked
package io.dowser.scan;

import org.jspecify.annotations.NullMarked;
