/** The sparse factorisation K − σM = LDLᵀ, with its ordering and its inertia. */
@NullMarked
package dev.beltrami.eigensolvers.internal.sparse;

import org.jspecify.annotations.NullMarked;
