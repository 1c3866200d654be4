/** Helpers of the library. This package and those below it are not part of the public API. */
@NullMarked
package io.dowser.algorithms.internal;

import org.jspecify.annotations.NullMarked;
