/** The paper's HyFD. */
@NullMarked
package io.dowser.algorithms.internal.discovery.hyfd;

import org.jspecify.annotations.NullMarked;
