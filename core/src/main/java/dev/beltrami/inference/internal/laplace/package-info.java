/**
 * Laplace's method for latent variables with a sparse precision, which is exact for Gaussian noise.
 * It knows nothing of where the precision comes from. Start at {@link
 * dev.beltrami.inference.internal.laplace.LatentSystem}.
 */
@NullMarked
package dev.beltrami.inference.internal.laplace;

import org.jspecify.annotations.NullMarked;
