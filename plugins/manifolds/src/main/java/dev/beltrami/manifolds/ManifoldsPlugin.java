package dev.beltrami.manifolds;

import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.DistancePowers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.EuclideanSpace;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Flattenable;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Contributes the analytic manifolds. */
public final class ManifoldsPlugin implements Plugin {
  @Override
  public String name() {
    return "manifolds";
  }

  @Override
  public List<ManifoldType> manifolds() {
    Class<?> spectrum = DiscreteSpectrum.class;
    Class<?> embedded = Embedded.class;
    return List.of(
        type(
            "circle",
            List.of("radius"),
            given -> Circle.unit().radius(radius(given)),
            spectrum,
            embedded,
            ClosedCurve.class),
        type(
            "sphere",
            List.of("dimension", "radius"),
            given -> Sphere.of(dimension(given)).radius(radius(given)),
            spectrum,
            embedded,
            Geographic.class,
            Flattenable.class,
            OrientedSurface.class,
            DistancePowers.class),
        type(
            "torus",
            List.of("dimension"),
            given -> Torus.of(dimension(given)),
            spectrum,
            embedded,
            Factored.class),
        type(
            "euclidean",
            List.of("dimension"),
            given -> Euclidean.of(dimension(given)),
            embedded,
            Factored.class,
            Flattenable.class,
            EuclideanSpace.class),
        type("cylinder", List.of(), given -> Product.cylinder(), embedded, Factored.class),
        type("klein-bottle", List.of(), given -> KleinBottle.unit(), spectrum, embedded),
        type(
            "projective",
            List.of("dimension"),
            given -> RealProjective.of(dimension(given)),
            spectrum,
            embedded),
        group("special-orthogonal", SpecialOrthogonal::of),
        group("special-unitary", SpecialUnitary::of),
        type("disk", List.of(), given -> Disk.unit(), spectrum, embedded, DistancePowers.class),
        type(
            "hyperbolic",
            List.of("dimension"),
            given -> Hyperbolic.of(dimension(given)),
            DistancePowers.class),
        new ManifoldType(
            "positive-definite",
            Set.of(HeatKernel.class),
            List.of("n"),
            given -> PositiveDefinite.of(order(given))));
  }

  private static ManifoldType type(
      String name,
      List<String> arguments,
      Function<Map<String, String>, Manifold> factory,
      Class<?>... more) {
    Set<Class<?>> capabilities =
        new HashSet<>(List.of(HeatKernel.class, TangentFrames.class, Drawable.class));
    capabilities.addAll(List.of(more));
    return new ManifoldType(name, capabilities, arguments, factory);
  }

  private static ManifoldType group(String name, IntFunction<Manifold> factory) {
    return new ManifoldType(
        name,
        Set.of(DiscreteSpectrum.class, HeatKernel.class, TangentFrames.class, Embedded.class),
        List.of("n"),
        given -> factory.apply(order(given)));
  }

  private static int dimension(Map<String, String> given) {
    return Integer.parseInt(given.getOrDefault("dimension", "2"));
  }

  private static int order(Map<String, String> given) {
    return Integer.parseInt(given.getOrDefault("n", "3"));
  }

  private static double radius(Map<String, String> given) {
    return Double.parseDouble(given.getOrDefault("radius", "1"));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.manifolds.*");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(
        new SavedType("circle", form -> Circle.unit().radius(form.number("radius"))),
        new SavedType(
            "sphere", form -> Sphere.of(form.integer("dimension")).radius(form.number("radius"))),
        new SavedType("euclidean", form -> Euclidean.of(form.integer("dimension"))),
        new SavedType("hyperbolic", form -> Hyperbolic.of(form.integer("dimension"))),
        new SavedType("projective", form -> RealProjective.of(form.integer("dimension"))),
        new SavedType("special-orthogonal", form -> SpecialOrthogonal.of(form.integer("n"))),
        new SavedType("special-unitary", form -> SpecialUnitary.of(form.integer("n"))),
        new SavedType("disk", form -> Disk.unit()),
        new SavedType(
            "torus", form -> Torus.of(form.numbers("radii").length).radii(form.numbers("radii"))),
        new SavedType(
            "klein-bottle",
            form -> KleinBottle.unit().radii(form.number("along"), form.number("around"))),
        new SavedType(
            "positive-definite",
            form -> PositiveDefinite.of(form.integer("n")).centre(form.numbers("centre"))),
        new SavedType(
            "product",
            form -> Product.of(form.parts("factors", Manifold.class).toArray(Manifold[]::new))));
  }
}
