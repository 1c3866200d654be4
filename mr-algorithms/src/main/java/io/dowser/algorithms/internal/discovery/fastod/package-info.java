/** The paper's FastOD. */
@NullMarked
package io.dowser.algorithms.internal.discovery.fastod;

import org.jspecify.annotations.NullMarked;
