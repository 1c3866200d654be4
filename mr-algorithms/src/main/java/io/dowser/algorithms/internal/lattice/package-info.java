/**
 * The schema-driven algorithms, TANE and FastOD: they climb the lattice of column sets level by
 * level.
 */
@NullMarked
package io.dowser.algorithms.internal.lattice;

import org.jspecify.annotations.NullMarked;
