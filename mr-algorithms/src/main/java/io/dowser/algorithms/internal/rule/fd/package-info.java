/** Functional dependencies. */
@NullMarked
package io.dowser.algorithms.internal.rule.fd;

import org.jspecify.annotations.NullMarked;
