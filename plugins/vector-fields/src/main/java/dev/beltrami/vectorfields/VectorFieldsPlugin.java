package dev.beltrami.vectorfields;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.saving.SavedType;
import java.util.List;
import java.util.Map;

/** Contributes the projected and Hodge–Matérn families. */
public final class VectorFieldsPlugin implements Plugin {
  @Override
  public String name() {
    return "vector-fields";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.vectorfields.*");
  }

  @Override
  public List<KernelFamily> kernelFamilies() {
    return List.of(
        KernelFamily.of(
            "projected-matern",
            manifold -> projected(manifold, Map.of()),
            (kernel, levels) -> projected(kernel.manifold(), Map.of("levels", levels))),
        KernelFamily.of("hodge-matern", HodgeMatern::on, HodgeMatern::levels),
        KernelFamily.of(
            "curl-free", manifold -> HodgeMatern.on(manifold).curlFree(), HodgeMatern::levels),
        KernelFamily.of(
            "divergence-free",
            manifold -> HodgeMatern.on(manifold).divergenceFree(),
            HodgeMatern::levels),
        new KernelFamily("harmonic", manifold -> HodgeMatern.on(manifold).harmonic()),
        KernelFamily.of(
            "hodge-compositional",
            manifold -> HodgeMatern.on(manifold).compositional(),
            (kernel, levels) -> HodgeMatern.on(kernel.manifold()).levels(levels).compositional()));
  }

  private static Kernel projected(Manifold manifold, Map<String, Integer> settings) {
    return Projected.of(matern().on(manifold, settings));
  }

  /** Plugins compile against core alone, so the scalar family is found by name at run time. */
  static KernelFamily matern() {
    return Plugins.installed().kernelFamilies().get("matern");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(
        new SavedType(
            "projected",
            form ->
                Projected.of(form.part("scalar", Kernel.class))
                    .mixing(form.matrix("mixing").get2DData())),
        new SavedType(
            "hodge", form -> Hodge.of(form.part("scalar", SpectralKernel.class)).restored(form)),
        new SavedType(
            "hodge-matern",
            form -> HodgeMatern.on(form.part("scalar", Kernel.class).manifold()).restored(form)));
  }
}
