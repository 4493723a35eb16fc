package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.product.ProductSpectra;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** A flat torus: a product of circles. A point is an angle in radians for each. */
public final class Torus extends FlatSpace implements DiscreteSpectrum, Factored, Savable {
  private final List<Manifold> circles;
  private final ProductSpectra spectra;

  private Torus(List<Circle> circles) {
    super(circles.stream().map(circle -> circle.axes.get(0)).toList());
    this.circles = List.copyOf(circles);
    spectra = new ProductSpectra(this, this, unused -> true, 1);
  }

  /** The product of so many circles of radius 1. */
  public static Torus of(int dimension) {
    return new Torus(Collections.nCopies(requireDimension(dimension), Circle.unit()));
  }

  /** The torus of this dimension with other radii, one for each circle. */
  public Torus radii(double... values) {
    if (values.length != dimension()) {
      throw new BeltramiException(
          this + " needs " + dimension() + " radii, not " + values.length + ".");
    }
    return new Torus(Arrays.stream(values).mapToObj(Circle.unit()::radius).toList());
  }

  @Override
  public List<Manifold> factors() {
    return circles;
  }

  @Override
  public Points project(Points points, int factor) {
    return coordinateOn(circles.get(factor), points, factor);
  }

  @Override
  public Spectrum spectrum(int levels) {
    return spectra.spectrum(levels);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("torus")
        .with("radii", axes.stream().mapToDouble(FlatAxis::radius).toArray());
  }

  @Override
  public String toString() {
    return axes.stream().allMatch(axis -> axis.radius() == 1)
        ? "Torus(" + dimension() + ")"
        : axes.stream()
            .map(axis -> Numbers.brief(axis.radius()))
            .collect(Collectors.joining(", ", "Torus(radii ", ")"));
  }
}
