package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * The heat kernel of positive definite matrices. They are the product of a line, along which only
 * the scale changes, and the matrices of determinant 1.
 */
public final class DefiniteHeat implements HeatKernel {
  private static final double NEGLIGIBLE = 1e-17;

  private final MatrixCone space;
  private final ShapeHeat shapes;
  private final int n;

  /** The bottom of the spectrum, |ρ|². */
  private final double bottom;

  public DefiniteHeat(MatrixCone space) {
    this.space = space;
    n = space.order();
    shapes = new ShapeHeat(n);
    bottom = n * (n * n - 1.0) / 48;
  }

  @Override
  public double logDiagonal(double time) {
    return Plancherel.mass(n, time).log()
        - space.manifold().dimension() / 2.0 * Math.log(4 * Math.PI * time)
        - bottom * time;
  }

  @Override
  public double logDiagonalSlope(double time) {
    return Plancherel.mass(n, time).derivative()
        - space.manifold().dimension() / 2.0
        - bottom * time;
  }

  /** Sums from the longest time down, until the heat kernel vanishes. */
  @Override
  public Covariance mixture(double[] times, double[] weights) {
    double[] rates = Arrays.stream(times).map(time -> 0.25 / time).toArray();
    double[] factors = weights.clone();
    List<ToDoubleFunction<ShapeHeat.Shape>> terms =
        Arrays.stream(times).mapToObj(shapes::at).toList();
    double total = Arrays.stream(weights).sum();
    return new CongruenceInvariant(
        space.manifold(),
        (scaleSquare, logs) -> {
          ShapeHeat.Shape shape = shapes.shape(logs);
          if (scaleSquare + shape.square() == 0) {
            return total;
          }
          double sum = 0;
          double heat = 1;
          for (int node = rates.length - 1; node >= 0 && heat > NEGLIGIBLE; node--) {
            heat = Math.exp(-rates[node] * scaleSquare) * terms.get(node).applyAsDouble(shape);
            sum += factors[node] * heat;
          }
          return sum;
        });
  }

  @Override
  public Covariance slope(double time) {
    ToDoubleFunction<ShapeHeat.Shape> value = shapes.at(time);
    ToDoubleFunction<ShapeHeat.Shape> derivative = shapes.derivative(time);
    return new CongruenceInvariant(
        space.manifold(),
        (scaleSquare, logs) -> {
          ShapeHeat.Shape shape = shapes.shape(logs);
          double exponent = scaleSquare / (4 * time);
          return Math.exp(-exponent)
              * (exponent * value.applyAsDouble(shape) + derivative.applyAsDouble(shape));
        });
  }

  @Override
  public double approximationError(double time) {
    return shapes.error(time);
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    double[][] frequencies =
        Arrays.stream(times)
            .mapToObj(time -> Plancherel.randomFrequency(n, time, random))
            .toArray(double[][]::new);
    return new Waves(
        new FlagWaves(space, frequencies, random),
        Arrays.stream(frequencies)
            .mapToDouble(each -> bottom + Matrices.dot(each, each))
            .toArray());
  }
}
