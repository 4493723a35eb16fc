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

/**
 * A flat torus, which is a product of circles, for inputs that are periodic in every coordinate. A
 * point is one angle in radians for each circle. Each circle can have a length scale of its own.
 */
public final class Torus extends FlatSpace implements DiscreteSpectrum, Factored, Savable {
  private final List<Manifold> circles;
  private final ProductSpectra spectra;

  private Torus(List<Circle> circles) {
    super(circles.stream().map(circle -> circle.axes.get(0)).toList());
    this.circles = List.copyOf(circles);
    spectra = new ProductSpectra(this, this);
  }

  /**
   * The torus whose circles all have the radius 1.
   *
   * @param dimension the number of circles
   * @return the torus
   * @throws BeltramiException if the dimension is below 1
   */
  public static Torus of(int dimension) {
    return new Torus(Collections.nCopies(requireDimension(dimension), Circle.unit()));
  }

  /**
   * Sets the radius of each circle.
   *
   * @param values one radius for each circle, in the unit of distances. The default is 1
   * @return a copy with those radii
   * @throws BeltramiException if their number is not the dimension, or one is not positive and
   *     finite
   */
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
