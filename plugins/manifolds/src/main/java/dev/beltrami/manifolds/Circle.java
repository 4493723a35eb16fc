package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.manifolds.internal.flat.Cosines;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A circle, for inputs that are periodic, such as directions or times of day. A point is an angle
 * in radians. Distances are arc lengths, and gradients are taken anticlockwise.
 */
public final class Circle extends FlatSpace implements DiscreteSpectrum, ClosedCurve, Savable {
  private Circle(double radius) {
    super(List.of(new FlatAxis(Numbers.requirePositive(radius, "A radius"))));
  }

  /** The circle of radius 1. */
  public static Circle unit() {
    return new Circle(1);
  }

  /**
   * Sets the radius, and with it the unit of distances and length scales.
   *
   * @param value the radius, in any unit of length. The default is 1
   * @return a copy with that radius
   * @throws BeltramiException if it is not positive and finite
   */
  public Circle radius(double value) {
    return new Circle(value);
  }

  /** The radius, in the unit of distances. */
  public double radius() {
    return axes.get(0).radius();
  }

  /**
   * Makes points from angles.
   *
   * @param radians one angle for each point, in radians and in any range
   * @return the points
   * @throws BeltramiException if an angle is not finite
   */
  public Points angles(double... radians) {
    return Points.of(this, 1, radians);
  }

  /** The Fourier basis: the constant, then cos nθ and sin nθ for each n below {@code levels}. */
  @Override
  public Spectrum spectrum(int levels) {
    int size = 2 * DiscreteSpectrum.requireLevels(levels) - 1;
    double[][] frequencies = new double[size][];
    double[] phases = new double[size];
    double[] amplitudes = new double[size];
    for (int function = 0; function < size; function++) {
      int wave = (function + 1) / 2;
      frequencies[function] = new double[] {wave / radius()};
      phases[function] = function > 0 && function % 2 == 0 ? -Math.PI / 2 : 0;
      amplitudes[function] = Math.sqrt((function == 0 ? 1 : 2) / volume());
    }
    return new ListedSpectrum(
        this,
        IntStream.range(0, levels).mapToDouble(wave -> Math.pow(wave / radius(), 2)).toArray(),
        IntStream.range(0, levels).mapToDouble(wave -> wave == 0 ? 1 : 2).toArray(),
        () -> new Cosines(this, axes, frequencies, phases, amplitudes));
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("circle").with("radius", radius());
  }

  @Override
  public String toString() {
    return radius() == 1 ? "Circle" : "Circle(radius " + Numbers.brief(radius()) + ")";
  }
}
