/** Tests the rules of a file on a table, and shows the rows that break them. */
@NullMarked
package io.dowser.algorithms.internal.check;

import org.jspecify.annotations.NullMarked;
