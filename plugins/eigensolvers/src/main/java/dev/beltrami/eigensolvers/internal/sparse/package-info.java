/** The sparse factorisations: Cholesky by dense panels, and K − σM = LDLᵀ with its inertia. */
@NullMarked
package dev.beltrami.eigensolvers.internal.sparse;

import org.jspecify.annotations.NullMarked;
