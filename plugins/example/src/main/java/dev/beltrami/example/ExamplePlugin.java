package dev.beltrami.example;

import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.plugin.Display;
import dev.beltrami.plugin.InferenceType;
import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.LikelihoodType;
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
            "so3",
            Set.of(DiscreteSpectrum.class, Drawable.class),
            List.of(),
            arguments -> new Rotations()));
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

  @Override
  public List<InferenceType> inferenceMethods() {
    return List.of(new InferenceType("dense-laplace", List.of(), arguments -> new DenseLaplace()));
  }

  @Override
  public List<LikelihoodType> likelihoods() {
    return List.of(new LikelihoodType("gumbel", List.of(), arguments -> new Gumbel()));
  }

  /** With these, models that use the plugin's contributions can be saved and loaded. */
  @Override
  public List<SavedType> savedTypes() {
    return List.of(
        new SavedType("so3", form -> new Rotations()),
        new SavedType("rational-quadratic", RationalQuadratic::read),
        new SavedType("dense-laplace", form -> new DenseLaplace()),
        new SavedType("gumbel", form -> new Gumbel()));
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
