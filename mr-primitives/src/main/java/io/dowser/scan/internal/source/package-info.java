/**
 * The sources of batches: ranges of text, JSON, Parquet, ORC and Avro files, and the encoded table.
 */
@NullMarked
package io.dowser.scan.internal.source;

import org.jspecify.annotations.NullMarked;
