/**
 * The join primitive: it brings blocks of elements together so that each wanted pair meets once.
 * Pairs are never written out.
 */
@NullMarked
package io.dowser.primitives.join;

import org.jspecify.annotations.NullMarked;
