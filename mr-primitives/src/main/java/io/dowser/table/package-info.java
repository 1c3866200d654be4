/** An encoded table: dense codes that keep the order of its values. */
@NullMarked
package io.dowser.table;

import org.jspecify.annotations.NullMarked;
