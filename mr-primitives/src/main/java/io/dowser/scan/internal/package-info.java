/** The scan's job and its map task. */
@NullMarked
package io.dowser.scan.internal;

import org.jspecify.annotations.NullMarked;
