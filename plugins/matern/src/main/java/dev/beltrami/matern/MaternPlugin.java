package dev.beltrami.matern;

import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.Plugin;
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
        new KernelFamily("matern", Matern::on),
        new KernelFamily(
            "squared-exponential", manifold -> Matern.on(manifold).nu(Double.POSITIVE_INFINITY)));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.matern.*");
  }
}
