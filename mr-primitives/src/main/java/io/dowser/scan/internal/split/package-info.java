/** The job that writes the good and the bad rows of a table apart. */
@NullMarked
package io.dowser.scan.internal.split;

import org.jspecify.annotations.NullMarked;
