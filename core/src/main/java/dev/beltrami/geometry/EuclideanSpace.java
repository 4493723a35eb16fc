package dev.beltrami.geometry;

/**
 * The capability of being the whole of a Euclidean space, with a {@link HeatKernel}. Families that
 * are self-similar there look for it. A product of such spaces need not have it itself.
 */
public interface EuclideanSpace {}
