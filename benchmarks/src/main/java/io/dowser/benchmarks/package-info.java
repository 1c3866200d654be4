/** The tables of the benchmarks. */
@NullMarked
package io.dowser.benchmarks;

import org.jspecify.annotations.NullMarked;
