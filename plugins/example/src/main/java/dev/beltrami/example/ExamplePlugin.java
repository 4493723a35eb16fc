package dev.beltrami.example;

import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.plugin.Display;
import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Renderer;
import dev.beltrami.saving.SavedType;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The entry point, which {@code META-INF/services/dev.beltrami.plugin.Plugin} names. */
public final class ExamplePlugin implements Plugin {
  @Override
  public String name() {
    return "example";
  }

  @Override
  public List<ManifoldType> manifolds() {
    return List.of(
        new ManifoldType(
            "so3", Set.of(DiscreteSpectrum.class), List.of(), arguments -> new Rotations()));
  }

  @Override
  public List<Eigensolver> eigensolvers() {
    return List.of(new Lobpcg());
  }

  @Override
  public List<KernelFamily> kernelFamilies() {
    return List.of(
        KernelFamily.of("rational-quadratic", RationalQuadratic::on, RationalQuadratic::levels));
  }

  /** With these, models that use the manifold or the family can be saved and loaded. */
  @Override
  public List<SavedType> savedTypes() {
    return List.of(
        new SavedType("so3", form -> new Rotations()),
        new SavedType("rational-quadratic", RationalQuadratic::read));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.example.*");
  }

  @Override
  public List<Renderer> renderers() {
    return List.of(
        value ->
            value instanceof Rotations
                ? Optional.of(
                    Display.text(value.toString()).with("text/latex", "$\\mathrm{SO}(3)$"))
                : Optional.empty());
  }
}
