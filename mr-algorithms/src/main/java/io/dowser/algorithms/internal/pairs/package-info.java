/**
 * The data-driven algorithms, FastFDs and FastDC: the evidence of all pairs, sorted and covered.
 */
@NullMarked
package io.dowser.algorithms.internal.pairs;

import org.jspecify.annotations.NullMarked;
