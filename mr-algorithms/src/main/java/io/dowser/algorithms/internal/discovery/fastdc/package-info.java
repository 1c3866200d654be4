/** The paper's FastDC. */
@NullMarked
package io.dowser.algorithms.internal.discovery.fastdc;

import org.jspecify.annotations.NullMarked;
