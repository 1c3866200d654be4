/** The command line. */
@NullMarked
package io.dowser.cli;

import org.jspecify.annotations.NullMarked;
