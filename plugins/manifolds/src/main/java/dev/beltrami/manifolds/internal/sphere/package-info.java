/** The harmonics, heat kernel and random waves of a sphere. */
@NullMarked
package dev.beltrami.manifolds.internal.sphere;

import org.jspecify.annotations.NullMarked;
