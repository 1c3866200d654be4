/** Batches of rows: as a source stores them, and typed as measures get them. */
@NullMarked
package io.dowser.scan.internal.batch;

import org.jspecify.annotations.NullMarked;
