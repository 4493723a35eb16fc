package dev.beltrami.openblas;

import dev.beltrami.openblas.internal.algebra.OpenBlasAlgebra;
import dev.beltrami.openblas.internal.binding.BlasSearch;
import dev.beltrami.openblas.internal.binding.BundledBlas;
import dev.beltrami.openblas.internal.binding.InstalledBlas;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.Plugin;
import java.util.List;

/**
 * Contributes two dense back ends. {@code openblas} runs on the OpenBLAS in our jars, and is
 * preferred wherever it loads. {@code openblas-installed} runs on one that the system has
 * installed.
 */
public final class OpenBlasPlugin implements Plugin {
  @Override
  public String name() {
    return "openblas";
  }

  @Override
  public List<DenseBackend> denseBackends() {
    return List.of(
        new DenseBackend(BundledBlas.NAME, 100, () -> new OpenBlasAlgebra(new BundledBlas())),
        new DenseBackend(InstalledBlas.NAME, 50, () -> new OpenBlasAlgebra(BlasSearch.find())));
  }
}
