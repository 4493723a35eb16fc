package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.geometry.Manifold;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The positive definite matrices of one order, and the manifold that they belong to.
 *
 * @param centre the matrix around which random waves are most even
 * @param warned whether the user has heard that they thin out far from it
 */
public record MatrixCone(Manifold manifold, int order, MatrixRoot centre, AtomicBoolean warned) {}
