/** The Dirichlet levels, heat kernel and random waves of the unit disk. */
@NullMarked
package dev.beltrami.manifolds.internal.disk;

import org.jspecify.annotations.NullMarked;
