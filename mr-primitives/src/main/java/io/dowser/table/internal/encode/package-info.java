/** The three stages of encoding: parse, rank and recode. */
@NullMarked
package io.dowser.table.internal.encode;

import org.jspecify.annotations.NullMarked;
