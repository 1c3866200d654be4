/** The paper's Hydra. */
@NullMarked
package io.dowser.algorithms.internal.discovery.hydra;

import org.jspecify.annotations.NullMarked;
