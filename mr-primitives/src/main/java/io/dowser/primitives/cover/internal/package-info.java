/** Kernels that may change with any release. Not part of the public API. */
@NullMarked
package io.dowser.primitives.cover.internal;

import org.jspecify.annotations.NullMarked;
