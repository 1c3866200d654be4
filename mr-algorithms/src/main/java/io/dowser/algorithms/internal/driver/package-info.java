/**
 * Runs plans: one step at a time, each committed, so that any runner can go on from any of them.
 */
@NullMarked
package io.dowser.algorithms.internal.driver;

import org.jspecify.annotations.NullMarked;
