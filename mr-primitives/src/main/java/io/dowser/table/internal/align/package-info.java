/**
 * Gives all columns of a table one dictionary, so that codes of different columns compare as their
 * values do.
 */
@NullMarked
package io.dowser.table.internal.align;

import org.jspecify.annotations.NullMarked;
