/** What the searches share: the rules that they can find, and the covers of their evidence. */
@NullMarked
package io.dowser.algorithms.internal.discovery;

import org.jspecify.annotations.NullMarked;
