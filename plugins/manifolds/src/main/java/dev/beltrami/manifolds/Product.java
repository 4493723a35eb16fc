package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Flattenable;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.flat.FlatDrawing;
import dev.beltrami.manifolds.internal.flat.FlatHeat;
import dev.beltrami.manifolds.internal.product.ProductEmbedding;
import dev.beltrami.manifolds.internal.product.ProductHeat;
import dev.beltrami.manifolds.internal.product.ProductPart;
import dev.beltrami.manifolds.internal.product.ProductSpectra;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.manifolds.internal.sphere.SphereLift;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The product of any manifolds, such as the globe and time. A point is the coordinates of each
 * factor in turn, and squared distances add up over the factors. Each factor can have a length
 * scale of its own. The product has a discrete spectrum, or gradients, if every factor does.
 */
public final class Product implements Manifold, Factored, DiscreteSpectrum, TangentFrames, Savable {
  private final List<Manifold> factors;

  /** Where each factor's coordinates begin, and last how many there are. */
  private final int[] starts;

  private final ProductSpectra spectra;

  private Product(List<Manifold> factors) {
    if (factors.size() < 2) {
      throw new BeltramiException(
          "A product needs at least two factors, not " + factors.size() + ".");
    }
    this.factors = factors;
    starts = new int[factors.size() + 1];
    for (int factor = 0; factor < factors.size(); factor++) {
      starts[factor + 1] = starts[factor] + factors.get(factor).points(new double[0][]).width();
    }
    spectra = new ProductSpectra(this, this);
  }

  /**
   * The product of manifolds.
   *
   * @param factors two or more manifolds, in the order of their coordinates
   * @return the product
   * @throws BeltramiException if there are fewer than two
   */
  public static Product of(Manifold... factors) {
    return new Product(List.of(factors));
  }

  /** The unit circle times the line. A point is an angle in radians and a height. */
  public static Product cylinder() {
    return of(Circle.unit(), Euclidean.of(1));
  }

  @Override
  public List<Manifold> factors() {
    return factors;
  }

  @Override
  public int dimension() {
    return factors.stream().mapToInt(Manifold::dimension).sum();
  }

  @Override
  public double volume() {
    return factors.stream().mapToDouble(Manifold::volume).reduce(1, (one, other) -> one * other);
  }

  @Override
  public double logVolume() {
    return factors.stream().mapToDouble(Manifold::logVolume).sum();
  }

  private int width() {
    return starts[factors.size()];
  }

  @Override
  public Points points(double[][] rows) {
    Points unchecked = Points.of(this, width(), rows);
    return combine(factor -> factors.get(factor).points(project(unchecked, factor).rows()));
  }

  /**
   * Makes points of the product from points of its factors: the first of each batch together, then
   * the second, and so on. Named columns are kept.
   *
   * @param parts one batch of points for each factor, in order
   * @return as many points as each batch has
   * @throws BeltramiException if the batches differ in size, or do not lie on the factors
   */
  public Points combine(Points... parts) {
    if (parts.length != factors.size()
        || Arrays.stream(parts).anyMatch(part -> part.size() != parts[0].size())) {
      throw new BeltramiException(
          "Points of "
              + this
              + " need "
              + factors.size()
              + " batches of equal size, not "
              + Arrays.toString(parts)
              + ".");
    }
    double[] flat = new double[parts[0].size() * width()];
    for (int factor = 0; factor < parts.length; factor++) {
      double[] own = parts[factor].requireOn(factors.get(factor)).flat();
      int ownWidth = parts[factor].width();
      for (int point = 0; point < parts[0].size(); point++) {
        System.arraycopy(own, point * ownWidth, flat, point * width() + starts[factor], ownWidth);
      }
    }
    return Arrays.stream(parts).reduce(Points.of(this, width(), flat), Points::withColumnsOf);
  }

  private Points combine(IntFunction<Points> parts) {
    return combine(IntStream.range(0, factors.size()).mapToObj(parts).toArray(Points[]::new));
  }

  @Override
  public Points project(Points points, int factor) {
    int ownWidth = starts[factor + 1] - starts[factor];
    return Points.of(
        factors.get(factor),
        ownWidth,
        columns(points.requireOn(this).flat(), width(), starts[factor], ownWidth));
  }

  private static double[] columns(double[] flat, int width, int first, int count) {
    double[] part = new double[flat.length / width * count];
    Arrays.setAll(part, index -> flat[index / count * width + first + index % count]);
    return part;
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    DMatrixRMaj distances = Matrices.zeros(x.size(), z.size());
    for (int factor = 0; factor < factors.size(); factor++) {
      DMatrixRMaj own = factors.get(factor).distances(project(x, factor), project(z, factor));
      Work.forRanges(
          distances.getNumElements(),
          1 << 16,
          (from, to) -> {
            for (int entry = from; entry < to; entry++) {
              distances.data[entry] = Math.hypot(distances.data[entry], own.data[entry]);
            }
          });
    }
    return distances;
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return combine(factor -> factors.get(factor).randomPoints(count, Seeds.derive(seed, factor)));
  }

  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    return combine(
        factor -> {
          Manifold own = factors.get(factor);
          int before = factors.subList(0, factor).stream().mapToInt(Manifold::dimension).sum();
          return own.require(TangentFrames.class, "Moving a point")
              .move(project(points, factor), columns(steps, dimension(), before, own.dimension()));
        });
  }

  @Override
  public Spectrum spectrum(int levels) {
    return spectra.spectrum(levels);
  }

  @Override
  public int levelsWithin(int functions, int mostLevels) {
    return spectra.levelsWithin(functions, mostLevels);
  }

  /**
   * The part of a cylinder that a figure shows.
   *
   * @param low the lowest height, in the unit of the line
   * @param high the greatest height
   * @return a surface to pass to a plot
   * @throws BeltramiException if this product is not a flat surface with a line, or low is not
   *     below high
   */
  public Drawable window(double low, double high) {
    return FlatDrawing.window(this, FlatSpace.axesOf(this).orElse(List.of()), low, high);
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == HeatKernel.class) {
      return heatKernel().map(type::cast);
    } else if (type == ProductSpectra.class) {
      return Optional.of(type.cast(spectra));
    } else if (type == Drawable.class) {
      return FlatSpace.axesOf(this).flatMap(axes -> FlatDrawing.of(this, axes)).map(type::cast);
    }
    if (lacking(type).isPresent()) {
      return Optional.empty();
    }
    if (type == Flattenable.class) {
      Flattenable maps = region -> FlatMaps.around(this, region);
      return Optional.of(type.cast(maps));
    }
    return type == Embedded.class
        ? Optional.of(type.cast(new ProductEmbedding(this)))
        : Manifold.super.capability(type);
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    return lacking(type).map(factor -> "So does its factor " + factor + ".");
  }

  /** A factor without a capability that the product has only if every factor does. */
  private Optional<Manifold> lacking(Class<?> type) {
    boolean inherited =
        type == DiscreteSpectrum.class
            || type == TangentFrames.class
            || type == Embedded.class
            || type == Flattenable.class;
    return factors.stream()
        .filter(factor -> inherited && factor.capability(type).isEmpty())
        .findFirst();
  }

  private Optional<HeatKernel> heatKernel() {
    Optional<List<FlatAxis>> axes = FlatSpace.axesOf(this);
    if (axes.isPresent()) {
      return Optional.of(new FlatHeat(this, axes.get()));
    }
    boolean exists =
        factors.stream()
            .allMatch(
                factor ->
                    factor.capability(HeatKernel.class).isPresent()
                        || factor.capability(DiscreteSpectrum.class).isPresent());
    return exists ? Optional.of(new ProductHeat(this, parts(), chords(this))) : Optional.empty();
  }

  /** The spheres, circles and lines that make up this product, or none if it has other parts. */
  private List<ProductPart> parts() {
    List<ProductPart> parts = new ArrayList<>();
    for (int factor = 0; factor < factors.size(); factor++) {
      if (!addParts(factors.get(factor), factor, parts)) {
        return List.of();
      }
    }
    return parts;
  }

  private static boolean addParts(Manifold manifold, int factor, List<ProductPart> parts) {
    Optional<RoundSphere> sphere = sphereOf(manifold);
    if (sphere.isPresent()) {
      parts.add(new ProductPart(factor, sphere));
      return true;
    } else if (manifold instanceof FlatSpace flat) {
      flat.axes.forEach(axis -> parts.add(axis.asPart(flat, factor)));
      return true;
    }
    return manifold instanceof Product product
        && product.factors.stream().allMatch(inner -> addParts(inner, factor, parts));
  }

  /** The sphere that a manifold is, or that covers it twice. */
  private static Optional<RoundSphere> sphereOf(Manifold manifold) {
    if (manifold instanceof MatrixGroup group) {
      return group.sphere();
    } else if (manifold instanceof RealProjective projective) {
      return Optional.of(projective.geometry());
    }
    return manifold instanceof Sphere sphere ? Optional.of(sphere.geometry()) : Optional.empty();
  }

  /** The ambient coordinates in which {@link #parts} lie: a rotation is its quaternion there. */
  private static Embedded chords(Manifold manifold) {
    if (manifold instanceof Product product) {
      return new ProductEmbedding(product, Product::chords);
    }
    return sphereOf(manifold)
        .filter(unused -> !(manifold instanceof Sphere))
        .<Embedded>map(SphereLift::new)
        .orElseGet(() -> manifold.require(Embedded.class, "A table of chords"));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Product product && factors.equals(product.factors);
  }

  @Override
  public int hashCode() {
    return factors.hashCode();
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("product").withParts("factors", factors);
  }

  @Override
  public String toString() {
    return factors.stream()
        .map(factor -> factor instanceof Product ? "(" + factor + ")" : factor.toString())
        .collect(Collectors.joining(" × "));
  }
}
