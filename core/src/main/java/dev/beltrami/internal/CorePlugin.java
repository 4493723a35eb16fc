package dev.beltrami.internal;

import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.util.List;

/** What core itself contributes, through the same door as everyone else. */
public final class CorePlugin implements Plugin {
  @Override
  public String name() {
    return "core";
  }

  @Override
  public List<DenseBackend> denseBackends() {
    return List.of(new DenseBackend("ejml", 0, EjmlAlgebra::new));
  }

  @Override
  public List<String> imports() {
    return List.of(
        "dev.beltrami.*",
        "dev.beltrami.covariance.*",
        "dev.beltrami.geometry.*",
        "dev.beltrami.inference.*",
        "dev.beltrami.linalg.*",
        "dev.beltrami.plugin.*",
        "dev.beltrami.saving.*",
        "org.ejml.data.DMatrixRMaj");
  }

  @Override
  public List<SavedType> savedTypes() {
    return CoreTypes.all();
  }
}
