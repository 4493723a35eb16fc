package dev.beltrami.plugin;

import dev.beltrami.linalg.DenseAlgebra;
import java.util.function.Supplier;

/**
 * An implementation of dense linear algebra. Of those that load, the one of highest priority is
 * used.
 *
 * @param name by which {@code BELTRAMI_DENSE} chooses it
 * @param priority zero for EJML, which always loads
 * @param loader loads the implementation, and throws if this machine cannot run it
 */
public record DenseBackend(String name, int priority, Supplier<DenseAlgebra> loader) {}
