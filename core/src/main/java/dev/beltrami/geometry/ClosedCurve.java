package dev.beltrami.geometry;

/**
 * The capability of being a circle whose length is the manifold's volume. Families that have closed
 * forms there look for it.
 */
public interface ClosedCurve {}
