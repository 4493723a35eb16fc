package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Flattenable;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.flat.AxisEmbedding;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.flat.FlatDrawing;
import dev.beltrami.manifolds.internal.flat.FlatHeat;
import dev.beltrami.manifolds.internal.product.ProductEmbedding;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What circles, tori and Euclidean spaces share: each is a product of circles and lines.
 * Coordinates are kept as given, and frames point along them.
 */
abstract class FlatSpace implements Manifold, TangentFrames {
  final List<FlatAxis> axes;

  FlatSpace(List<FlatAxis> axes) {
    this.axes = List.copyOf(axes);
  }

  static int requireDimension(int dimension) {
    if (dimension < 1) {
      throw new BeltramiException("The dimension must be at least 1, but is " + dimension + ".");
    }
    return dimension;
  }

  /** The axes of a manifold, if it is a product of circles and lines. */
  static Optional<List<FlatAxis>> axesOf(Manifold manifold) {
    if (manifold instanceof Product product) {
      List<Optional<List<FlatAxis>>> parts =
          product.factors().stream().map(FlatSpace::axesOf).toList();
      return parts.contains(Optional.empty())
          ? Optional.empty()
          : Optional.of(parts.stream().flatMap(part -> part.orElseThrow().stream()).toList());
    }
    return manifold instanceof FlatSpace flat ? Optional.of(flat.axes) : Optional.empty();
  }

  @Override
  public int dimension() {
    return axes.size();
  }

  @Override
  public double volume() {
    return axes.stream().mapToDouble(FlatAxis::length).reduce(1, (one, other) -> one * other);
  }

  @Override
  public Points points(double[][] rows) {
    return Points.of(this, dimension(), rows);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    DMatrixRMaj distances = Matrices.zeros(x.requireOn(this).size(), z.requireOn(this).size());
    FlatAxis[] all = axes.toArray(FlatAxis[]::new);
    Work.forRanges(
        x.size(),
        (1 << 15) / Math.max(1, z.size()),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int column = 0; column < z.size(); column++) {
              double square = 0;
              for (int axis = 0; axis < all.length; axis++) {
                double gap = all[axis].gap(x.coordinate(row, axis), z.coordinate(column, axis));
                square += gap * gap;
              }
              distances.unsafe_set(row, column, Math.sqrt(square));
            }
          }
        });
    return distances;
  }

  /** Angles are uniform, and positions on a line are standard normal. */
  @Override
  public Points randomPoints(int count, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    double[] flat = new double[Seeds.requireCount(count, "points") * dimension()];
    Arrays.setAll(
        flat,
        index ->
            axes.get(index % dimension()).isLine()
                ? random.nextGaussian()
                : random.nextDouble(2 * Math.PI));
    return Points.of(this, dimension(), flat);
  }

  /** The point whose coordinates are zero. */
  @Override
  public Points basePoint() {
    return Points.of(this, dimension(), new double[dimension()]);
  }

  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    double[] flat = points.flat();
    Arrays.setAll(flat, index -> flat[index] + steps[index] / axes.get(index % dimension()).unit());
    return Points.of(this, dimension(), flat);
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == HeatKernel.class) {
      return Optional.of(type.cast(new FlatHeat(this, axes)));
    } else if (type == Flattenable.class && this instanceof Euclidean space) {
      Flattenable maps = unused -> new FlatMaps.Identity(space);
      return Optional.of(type.cast(maps));
    } else if (type == Embedded.class) {
      return Optional.of(
          type.cast(
              dimension() > 1 && this instanceof Factored product
                  ? new ProductEmbedding(product)
                  : new AxisEmbedding(this, axes.get(0))));
    }
    return type == Drawable.class
        ? FlatDrawing.of(this, axes).map(type::cast)
        : Manifold.super.capability(type);
  }

  /** The one coordinate of each point that belongs to a factor. */
  final Points coordinateOn(Manifold factor, Points points, int axis) {
    return Points.of(factor, 1, points.requireOn(this).column(axis));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FlatSpace flat && axes.equals(flat.axes);
  }

  @Override
  public int hashCode() {
    return axes.hashCode();
  }
}
