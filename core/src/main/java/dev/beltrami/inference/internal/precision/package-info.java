/** Inference through the sparse precision of a Matérn field on finite elements. */
@NullMarked
package dev.beltrami.inference.internal.precision;

import org.jspecify.annotations.NullMarked;
