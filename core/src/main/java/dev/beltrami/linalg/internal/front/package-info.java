/** The dense steps of a sparse factorisation, in Java. */
@NullMarked
package dev.beltrami.linalg.internal.front;

import org.jspecify.annotations.NullMarked;
