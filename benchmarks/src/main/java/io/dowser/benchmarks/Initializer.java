package io.dowser.benchmarks;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks a method that sets the fields before any use. NullAway knows the annotation by name. */
@Target(ElementType.METHOD)
public @interface Initializer {}
