/**
 * What the plans for keys, FDs and ODs share: the columns to search, and the way from evidence to
 * rules.
 */
@NullMarked
package io.dowser.algorithms.internal.search;

import org.jspecify.annotations.NullMarked;
