/** The paper's TANE. */
@NullMarked
package io.dowser.algorithms.internal.discovery.tane;

import org.jspecify.annotations.NullMarked;
