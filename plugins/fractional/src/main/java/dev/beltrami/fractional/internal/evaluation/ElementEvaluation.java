package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.Seeds;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The series over every eigenpair of a discretised Laplacian, by sparse solves and with no
 * eigenvectors. The variance of the waves that are too short for the elements is added at each node
 * independently. Without it the variogram would be too low by a constant, and its slope too steep.
 */
final class ElementEvaluation extends SpectralEvaluation {
  /**
   * The nodes lack the variance beyond this multiple of the eigenvalue at which Weyl's law counts
   * them all. It is measured on linear elements of equilateral triangles, where it holds for all α.
   */
  private static final double REACH = 3.3;

  /** How many numbers a dense block of solutions may hold. */
  static final int MOST_ENTRIES = 1 << 23;

  final FiniteElements elements;
  private final Lazy<Resolvents> resolvents;

  /** The last points that were paired with themselves, as a fit does again and again. */
  private @Nullable Gram gram;

  private static final class Gram {
    final double[] coordinates;
    final Resolvents.Kept<DMatrixRMaj> blocks;

    Gram(double[] coordinates, Resolvents.Kept<DMatrixRMaj> blocks) {
      this.coordinates = coordinates;
      this.blocks = blocks;
    }
  }

  ElementEvaluation(PowerLaw density, FiniteElements elements) {
    super(density);
    this.elements = elements;
    resolvents = new Lazy<>(() -> new Resolvents(density, elements));
  }

  int size() {
    return resolvents.get().volumes.length;
  }

  /** How many columns are solved for together. */
  int blockWidth() {
    return Math.max(8, MOST_ENTRIES / size());
  }

  /** The value of each basis function, by rows, at each point. */
  DMatrixRMaj loads(Points points) {
    DMatrixRMaj loads = Matrices.zeros(size(), points.size());
    elements.basisValues(points, (point, function, value) -> loads.add(function, point, value));
    return loads;
  }

  /** A matrix with a column for each point, from blocks of columns. */
  DMatrixRMaj byColumns(Points points, Function<Points, DMatrixRMaj> block) {
    List<DMatrixRMaj> blocks = new ArrayList<>();
    for (int from = 0; from < points.size(); from += blockWidth()) {
      blocks.add(block.apply(points.range(from, Math.min(points.size(), from + blockWidth()))));
    }
    return Matrices.beside(blocks);
  }

  /** One inverse between the points and themselves, for each shift. */
  synchronized Resolvents.Kept<DMatrixRMaj> gram(Points points) {
    if (gram == null || !Arrays.equals(gram.coordinates, points.flat())) {
      Resolvents all = resolvents.get();
      gram =
          new Gram(
              points.flat(),
              new Resolvents.Kept<>(
                  all.count(),
                  shift ->
                      byColumns(
                          points,
                          some -> elements.functions(all.solve(shift, loads(some))).at(points))));
    }
    return gram.blocks;
  }

  /** Weyl's eigenvalue for one function in a volume. */
  private double weylEigenvalue(double volume) {
    double half = manifold.dimension() / 2.0;
    return 4 * Math.PI * Math.pow(Gamma.gamma(1 + half) / volume, 1 / half);
  }

  /** At each node, the density's integral beyond what the elements reach, or its slope in log α. */
  private double[] unresolved(double hurst, boolean sloped) {
    double half = manifold.dimension() / 2.0;
    double constant = 1 / (Math.pow(4 * Math.PI, half) * Gamma.gamma(half) * hurst);
    return Arrays.stream(resolvents.get().volumes)
        .map(volume -> density.offset() + REACH * weylEigenvalue(volume))
        .map(edge -> constant * Math.pow(edge, -hurst) * (sloped ? -1 - hurst * Math.log(edge) : 1))
        .toArray();
  }

  @Override
  public Covariance covariance(double hurst, boolean sloped) {
    DoubleUnaryOperator power = at -> Math.pow(at, -density.exponent(hurst));
    double[] weights =
        resolvents
            .get()
            .fit(at -> power.applyAsDouble(at) * (sloped ? -hurst * Math.log(at) : 1), power);
    return new ElementCovariance(this, resolvents.get(), weights, unresolved(hurst, sloped));
  }

  /** Independent paths, as many as fit in a block. */
  @Override
  public Features features(double hurst, int count, long seed) {
    int kept = Math.min(count, blockWidth());
    long[] seeds = LongStream.range(0, kept).map(path -> Seeds.derive(seed, path)).toArray();
    return paths(hurst, seeds, OptionalInt.empty())
        .scale(DoubleStream.generate(() -> 1 / Math.sqrt(kept)).limit(kept).toArray());
  }

  /**
   * A load of covariance K + sM gives each eigenfunction the variance λ + s, which the weights
   * divide out.
   */
  @Override
  public Features paths(double hurst, long[] seeds, OptionalInt features) {
    Resolvents all = resolvents.get();
    DoubleUnaryOperator root =
        at -> Math.pow(at, -density.exponent(hurst) / 2) / Math.sqrt(at + all.lastShift());
    double[] weights = all.fit(root, root);
    double[] deviations = Arrays.stream(unresolved(hurst, false)).map(Math::sqrt).toArray();
    List<Features> blocks = new ArrayList<>();
    for (int from = 0; from < seeds.length; from += blockWidth()) {
      DMatrixRMaj noise =
          Evaluation.noise(
              2 * size(),
              Arrays.copyOfRange(seeds, from, Math.min(seeds.length, from + blockWidth())));
      DMatrixRMaj nodes = Matrices.rowsOf(noise, size(), 2 * size());
      CommonOps_DDRM.multRows(deviations, nodes);
      CommonOps_DDRM.addEquals(
          nodes, all.apply(weights, all.correlate(Matrices.rowsOf(noise, 0, size()))));
      blocks.add(elements.functions(nodes));
    }
    return Features.concat(blocks);
  }

  /** The typical distance between nodes. */
  @Override
  public double smoothBelow() {
    return Math.pow(manifold.volume() / elements.mass().size(), 1.0 / manifold.dimension());
  }
}
