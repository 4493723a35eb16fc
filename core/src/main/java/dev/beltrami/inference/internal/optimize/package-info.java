/** Optimisers that know nothing of Gaussian processes. */
@NullMarked
package dev.beltrami.inference.internal.optimize;

import org.jspecify.annotations.NullMarked;
