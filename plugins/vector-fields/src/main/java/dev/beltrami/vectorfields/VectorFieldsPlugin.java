package dev.beltrami.vectorfields;

import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Plugins;
import java.util.List;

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
        new KernelFamily(
            "projected-matern",
            manifold ->
                Projected.of(Plugins.installed().kernelFamilies().get("matern").on(manifold))),
        new KernelFamily("hodge-matern", HodgeMatern::on),
        new KernelFamily("curl-free", manifold -> HodgeMatern.on(manifold).curlFree()),
        new KernelFamily("divergence-free", manifold -> HodgeMatern.on(manifold).divergenceFree()),
        new KernelFamily("harmonic", manifold -> HodgeMatern.on(manifold).harmonic()),
        new KernelFamily(
            "hodge-compositional", manifold -> HodgeMatern.on(manifold).compositional()));
  }
}
