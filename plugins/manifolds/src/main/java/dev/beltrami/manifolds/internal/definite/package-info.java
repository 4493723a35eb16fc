/** The heat kernel and random waves of the space of positive definite matrices. */
@NullMarked
package dev.beltrami.manifolds.internal.definite;

import org.jspecify.annotations.NullMarked;
