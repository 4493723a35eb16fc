package dev.beltrami.plugin;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import java.util.function.Function;

/** A family of kernels that can be built by name, with its default parameters, on a manifold. */
public record KernelFamily(String name, Function<Manifold, Kernel> factory) {
  public Kernel on(Manifold manifold) {
    return factory.apply(manifold);
  }
}
