/** Sums over the eigenfields of the Hodge Laplacian. */
@NullMarked
package dev.beltrami.vectorfields.internal.hodge;

import org.jspecify.annotations.NullMarked;
