/**
 * Tables whose log says which files and rows are live. The driver reads the log once; the libraries
 * of Delta Lake and Iceberg are loaded only for such a table, and never in a task.
 */
@NullMarked
package io.dowser.algorithms.internal.input.lake;

import org.jspecify.annotations.NullMarked;
