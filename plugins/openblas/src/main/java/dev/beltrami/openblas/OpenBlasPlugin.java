package dev.beltrami.openblas;

import dev.beltrami.openblas.internal.algebra.OpenBlasAlgebra;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.Plugin;
import java.util.List;

/** Contributes the dense back end {@code openblas}, which is preferred wherever it loads. */
public final class OpenBlasPlugin implements Plugin {
  @Override
  public String name() {
    return "openblas";
  }

  @Override
  public List<DenseBackend> denseBackends() {
    return List.of(new DenseBackend("openblas", 100, OpenBlasAlgebra::new));
  }
}
