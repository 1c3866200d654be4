/**
 * The tables of the benchmarks, and the benchmarks of public kernels. That of a package-private
 * kernel is in the kernel's package.
 */
@NullMarked
package io.dowser.benchmarks;

import org.jspecify.annotations.NullMarked;
