/** Manifolds whose spectra and heat kernels are known: spheres, flat spaces and their products. */
@NullMarked
package dev.beltrami.manifolds;

import org.jspecify.annotations.NullMarked;
