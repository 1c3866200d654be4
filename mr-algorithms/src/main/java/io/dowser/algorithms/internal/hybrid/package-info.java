/**
 * The hybrid algorithms, HyFD, HyUCC and Hydra: they sample pairs, and test on the data what the
 * sample leaves.
 */
@NullMarked
package io.dowser.algorithms.internal.hybrid;

import org.jspecify.annotations.NullMarked;
