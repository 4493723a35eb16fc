/** Regression and classification with Gaussian processes: priors, fits, posteriors and scores. */
@NullMarked
package dev.beltrami.inference;

import org.jspecify.annotations.NullMarked;
