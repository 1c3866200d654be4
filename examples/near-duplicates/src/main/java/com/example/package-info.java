/** A job of one's own, made of two of Dowser's primitives. */
@NullMarked
package com.example;

import org.jspecify.annotations.NullMarked;
