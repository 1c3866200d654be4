/** The measures that Dowser's own commands run. */
@NullMarked
package io.dowser.scan.internal.measure;

import org.jspecify.annotations.NullMarked;
