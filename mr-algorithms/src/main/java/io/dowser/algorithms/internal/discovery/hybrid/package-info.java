/** The sampling of HyFD, HyUCC and Hydra, and the validation of the first two. */
@NullMarked
package io.dowser.algorithms.internal.discovery.hybrid;

import org.jspecify.annotations.NullMarked;
