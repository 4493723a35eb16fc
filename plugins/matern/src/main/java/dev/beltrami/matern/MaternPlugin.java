package dev.beltrami.matern;

import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.util.List;

/** Contributes the families {@code matern} and {@code squared-exponential}. */
public final class MaternPlugin implements Plugin {
  @Override
  public String name() {
    return "matern";
  }

  @Override
  public List<KernelFamily> kernelFamilies() {
    return List.of(
        KernelFamily.of("matern", Matern::on, Matern::levels),
        KernelFamily.of(
            "squared-exponential",
            manifold -> Matern.on(manifold).nu(Double.POSITIVE_INFINITY),
            Matern::levels));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.matern.*");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(new SavedType("matern", Matern::read));
  }
}
