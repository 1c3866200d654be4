/** The sort primitive: records in total order, by their keys as unsigned bytes. */
@NullMarked
package io.dowser.primitives.sort;

import org.jspecify.annotations.NullMarked;
