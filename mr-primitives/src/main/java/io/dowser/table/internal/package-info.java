/** Table input: the readers of each kind of file, the values of cells, and the jobs that encode. */
@NullMarked
package io.dowser.table.internal;

import org.jspecify.annotations.NullMarked;
