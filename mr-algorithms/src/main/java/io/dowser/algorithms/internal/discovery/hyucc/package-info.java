/** The paper's HyUCC. */
@NullMarked
package io.dowser.algorithms.internal.discovery.hyucc;

import org.jspecify.annotations.NullMarked;
