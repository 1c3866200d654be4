/** Helpers for the kernels. Not part of the public API. */
@NullMarked
package io.dowser.kernel.internal;

import org.jspecify.annotations.NullMarked;
