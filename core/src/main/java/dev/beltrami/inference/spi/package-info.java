/**
 * The interface for authors of inference methods. An {@link
 * dev.beltrami.inference.spi.InferenceMethod} is given an {@link
 * dev.beltrami.inference.spi.InferenceProblem}, and returns a {@link
 * dev.beltrami.inference.spi.LatentPosterior}. Notebooks do not import this package by themselves.
 */
@NullMarked
package dev.beltrami.inference.spi;

import org.jspecify.annotations.NullMarked;
