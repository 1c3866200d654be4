/** Helpers for all of Dowser. Not part of the public API. */
@NullMarked
package io.dowser.internal;

import org.jspecify.annotations.NullMarked;
