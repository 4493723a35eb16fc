/** Choosing where to measure next: the criteria, and the search for the points that they favour. */
@NullMarked
package dev.beltrami.inference.internal.acquisition;

import org.jspecify.annotations.NullMarked;
