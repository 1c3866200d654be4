/** The data structures that the kernels of all primitives share. Nothing here knows Hadoop. */
@NullMarked
package io.dowser.kernel;

import org.jspecify.annotations.NullMarked;
