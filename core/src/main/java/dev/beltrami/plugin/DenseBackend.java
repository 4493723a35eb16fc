package dev.beltrami.plugin;

import dev.beltrami.linalg.DenseAlgebra;
import java.util.function.Supplier;

/**
 * A source of dense algebra. The one of highest priority that loads is used; EJML's is zero.
 *
 * @param loader loads the back end, and throws if this machine cannot run it
 */
public record DenseBackend(String name, int priority, Supplier<DenseAlgebra> loader) {}
