/** The heat kernel and random waves of hyperbolic space. */
@NullMarked
package dev.beltrami.manifolds.internal.hyperbolic;

import org.jspecify.annotations.NullMarked;
