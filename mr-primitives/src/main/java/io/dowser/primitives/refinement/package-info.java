/**
 * The checkRefinement primitive: it tests candidate dependencies on the data, and finds a pair of
 * rows for each that fails.
 */
@NullMarked
package io.dowser.primitives.refinement;

import org.jspecify.annotations.NullMarked;
