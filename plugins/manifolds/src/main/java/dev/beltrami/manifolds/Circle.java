package dev.beltrami.manifolds;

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

/** A circle. A point is an angle in radians, and the frame points anticlockwise. */
public final class Circle extends FlatSpace implements DiscreteSpectrum, ClosedCurve, Savable {
  private Circle(double radius) {
    super(List.of(new FlatAxis(Numbers.requirePositive(radius, "A radius"))));
  }

  /** The circle of radius 1. */
  public static Circle unit() {
    return new Circle(1);
  }

  /** The circle of another radius. */
  public Circle radius(double value) {
    return new Circle(value);
  }

  /** The radius, in the unit of distances. */
  public double radius() {
    return axes.get(0).radius();
  }

  /** The points at these angles, in radians. */
  public Points angles(double... radians) {
    return Points.of(this, 1, radians);
  }

  /** The constant, then cos nθ and sin nθ for each n. */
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
