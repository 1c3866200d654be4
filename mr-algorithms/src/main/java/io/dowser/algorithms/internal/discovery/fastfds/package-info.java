/** The paper's FastFDs. */
@NullMarked
package io.dowser.algorithms.internal.discovery.fastfds;

import org.jspecify.annotations.NullMarked;
