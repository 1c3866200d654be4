/** The evidence of all pairs of rows and its covers, which FastFDs and FastDC share. */
@NullMarked
package io.dowser.algorithms.internal.discovery.pairs;

import org.jspecify.annotations.NullMarked;
