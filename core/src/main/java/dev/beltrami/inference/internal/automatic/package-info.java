/** The choice of a method when the user has made none. */
@NullMarked
package dev.beltrami.inference.internal.automatic;

import org.jspecify.annotations.NullMarked;
