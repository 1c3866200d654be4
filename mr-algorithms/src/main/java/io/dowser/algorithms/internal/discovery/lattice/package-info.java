/** The walk up the lattice of column sets, which TANE and FastOD share. */
@NullMarked
package io.dowser.algorithms.internal.discovery.lattice;

import org.jspecify.annotations.NullMarked;
