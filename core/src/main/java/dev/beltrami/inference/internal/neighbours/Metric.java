package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.search.LengthAxis;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The distance by which a kernel's neighbours are found: the root of the sum of squares over its
 * axes, each divided by its length scale. An axis is a factor of the manifold, or whatever else a
 * length is {@linkplain Kernel#distances compared with}. If every axis has ambient coordinates,
 * their chords stand in for its distances, which is much faster.
 *
 * <p>The ratios of the lengths, and an anisotropy, are rounded. Nearby parameters then have the
 * same neighbours, which saves searches, and keeps the path of a fit from showing in its result.
 */
public final class Metric {
  private static final int SAMPLE = 64;

  /** Ratios are rounded to powers of √2. */
  private static final double LOG_STEP = Math.log(2) / 2;

  private final List<Axis> axes;

  /** The lengths, and some distances along each axis that is no factor. */
  private final List<Double> signature;

  /** Whether the kernel has this metric at all values of its parameters. */
  public final boolean isFixed;

  private record Axis(
      BiFunction<Points, Points, DMatrixRMaj> distance,
      Optional<Function<Points, DMatrixRMaj>> embedding,
      double length) {
    Axis withLength(double other) {
      return new Axis(distance, embedding, other);
    }
  }

  private Metric(List<Axis> axes, List<Double> signature, boolean isFixed) {
    this.axes = axes;
    this.signature = signature;
    this.isFixed = isFixed;
  }

  /**
   * For a kernel at some data.
   *
   * @param trustsLengths false if the lengths are mere defaults, and each axis should be scaled to
   *     the extent of the data instead
   */
  public static Metric of(Kernel given, Points data, boolean trustsLengths) {
    Kernel kernel = withRoundedShapes(given);
    // At random, since even steps could keep to one column of a grid.
    Points sample = data.select(Seeds.generator(0).ints(SAMPLE, 0, data.size()).toArray());
    // Few sources, since a geodesic on a mesh is slow.
    Points sources = sample.range(0, 3);
    List<Axis> axes = new ArrayList<>(factors(kernel.manifold()));
    int factors = axes.size();
    List<DMatrixRMaj> measured =
        new ArrayList<>(axes.stream().map(axis -> axis.distance.apply(sources, sample)).toList());
    DMatrixRMaj whole =
        factors == 1 ? measured.get(0) : kernel.manifold().distances(sources, sample);
    Map<Parameter, DMatrixRMaj> ofLengths = new LinkedHashMap<>();
    kernel.parameters().stream()
        .filter(length -> length.kind() == Parameter.Kind.LENGTH)
        .forEach(length -> ofLengths.put(length, kernel.distances(length.name(), sources, sample)));
    if (ofLengths.values().stream().allMatch(own -> Arrays.equals(own.data, whole.data))) {
      return new Metric(
          axes.stream().map(axis -> axis.withLength(extent(whole))).toList(),
          List.of(),
          kernel.parameters().stream().noneMatch(own -> own.kind() == Parameter.Kind.ANGLE));
    }
    List<Double> signature = new ArrayList<>();
    Map<Integer, List<Double>> lengths = new TreeMap<>();
    for (Map.Entry<Parameter, DMatrixRMaj> entry : ofLengths.entrySet()) {
      Parameter length = entry.getKey();
      DMatrixRMaj own = entry.getValue();
      // Factors come first: in very unlike units, the largest has the distances of the whole.
      int[] covered =
          IntStream.range(0, factors)
              .filter(factor -> Arrays.equals(own.data, measured.get(factor).data))
              .toArray();
      if (covered.length == 0 && Arrays.equals(own.data, whole.data)) {
        covered = IntStream.range(0, factors).toArray();
      } else if (covered.length == 0) {
        BiFunction<Points, Points, DMatrixRMaj> distance =
            (x, z) -> kernel.distances(length.name(), x, z);
        covered = new int[] {axes.size()};
        axes.add(new Axis(distance, Trilateration.of(distance, sample), 1));
        measured.add(own);
        Arrays.stream(own.data).forEach(signature::add);
      }
      for (int axis : covered) {
        lengths
            .computeIfAbsent(axis, unused -> new ArrayList<>())
            .add(trustsLengths ? length.value() : extent(own));
      }
    }

    // A factor that has no length, as under a fractional field, still tells points apart.
    for (int factor = 0; factor < factors && axes.size() == factors; factor++) {
      lengths.putIfAbsent(factor, List.of(extent(measured.get(factor))));
    }
    List<Axis> scaled = scaled(axes, measured, lengths);
    scaled.forEach(axis -> signature.add(axis.length));
    return new Metric(scaled, signature, false);
  }

  /**
   * The first axis is scaled to its extent, and the others in proportion. The terms of a sum meet
   * at the geometric mean of their lengths.
   */
  private static List<Axis> scaled(
      List<Axis> axes, List<DMatrixRMaj> measured, Map<Integer, List<Double>> lengths) {
    ToDoubleFunction<Integer> logFraction =
        axis ->
            lengths.getOrDefault(axis, List.of()).stream()
                    .mapToDouble(Math::log)
                    .average()
                    .orElseThrow()
                - Math.log(extent(measured.get(axis)));
    double first = logFraction.applyAsDouble(lengths.keySet().iterator().next());
    return lengths.keySet().stream()
        .map(
            axis ->
                axes.get(axis)
                    .withLength(
                        extent(measured.get(axis))
                            * rounded(logFraction.applyAsDouble(axis) - first)))
        .toList();
  }

  private static double rounded(double logarithm) {
    return Math.exp(LOG_STEP * Math.rint(logarithm / LOG_STEP));
  }

  /** An angle follows its ratio among the parameters, and matters more as that grows. */
  private static Kernel withRoundedShapes(Kernel kernel) {
    Kernel result = kernel;
    List<Parameter> all = kernel.parameters();
    for (int place = 1; place < all.size(); place++) {
      Parameter angle = all.get(place);
      if (angle.kind() == Parameter.Kind.ANGLE) {
        double ratio = rounded(Math.log(all.get(place - 1).value()));
        double step = 180 / Math.ceil(8 * Math.abs(ratio - 1 / ratio) + 0.5);
        result =
            result
                .with(all.get(place - 1).name(), ratio)
                .with(angle.name(), step * Math.rint(angle.value() / step) % 180);
      }
    }
    return result;
  }

  private static List<Axis> factors(Manifold manifold) {
    return manifold
        .capability(Factored.class)
        .map(
            product ->
                IntStream.range(0, product.factors().size())
                    .mapToObj(
                        factor ->
                            axis(product.factors().get(factor), x -> product.project(x, factor)))
                    .toList())
        .orElseGet(() -> List.of(axis(manifold, x -> x)));
  }

  private static Axis axis(Manifold manifold, UnaryOperator<Points> projection) {
    return new Axis(
        (x, z) -> manifold.distances(projection.apply(x), projection.apply(z)),
        manifold.capability(Embedded.class).map(space -> x -> space.embed(projection.apply(x))),
        1);
  }

  private static double extent(DMatrixRMaj distances) {
    return LengthAxis.extent(distances).orElse(1);
  }

  /** Whether another metric at the same data gives the same neighbours. */
  public boolean agreesWith(Metric other) {
    return signature.equals(other.signature);
  }

  Positions positions(Points points) {
    if (!axes.stream().allMatch(axis -> axis.embedding.isPresent())) {
      return new Positions.Measured(points, this::distances);
    }
    List<DMatrixRMaj> parts = new ArrayList<>();
    for (Axis axis : axes) {
      DMatrixRMaj coordinates = axis.embedding.orElseThrow().apply(points);
      DMatrixRMaj scaled = coordinates.createLike();
      CommonOps_DDRM.divide(coordinates, axis.length, scaled);
      parts.add(scaled);
    }
    return new Positions.Cartesian(Matrices.beside(parts));
  }

  private DMatrixRMaj distances(Points x, Points z) {
    DMatrixRMaj total = Matrices.zeros(x.size(), z.size());
    for (Axis axis : axes) {
      double[] own = axis.distance.apply(x, z).data;
      for (int entry = 0; entry < own.length; entry++) {
        double scaled = own[entry] / axis.length;
        total.data[entry] += scaled * scaled;
      }
    }
    Arrays.setAll(total.data, entry -> Math.sqrt(total.data[entry]));
    return total;
  }
}
