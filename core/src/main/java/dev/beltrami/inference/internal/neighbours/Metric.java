package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.search.LengthAxis;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The distance by which a kernel's neighbours are found: the root of the sum of squares over its
 * axes, each divided by its length scale. An axis is a factor of the manifold, or whatever else a
 * length is {@linkplain Kernel#distances compared with}. If every axis has ambient coordinates,
 * their chords stand in for its distances, which is much faster.
 */
public final class Metric {
  private static final int SAMPLE = 64;

  private final List<Axis> axes;
  private final boolean isFixed;

  private record Axis(
      BiFunction<Points, Points, DMatrixRMaj> distance,
      Optional<Function<Points, DMatrixRMaj>> embedding,
      double length) {}

  private Metric(List<Axis> axes, boolean isFixed) {
    this.axes = axes;
    this.isFixed = isFixed;
  }

  /**
   * For a kernel at some data.
   *
   * @param trustsLengths false if the lengths are mere defaults, and each axis should be scaled to
   *     the extent of the data instead
   */
  public static Metric of(Kernel kernel, Points data, boolean trustsLengths) {
    Manifold manifold = kernel.manifold();
    Points sample = data.select(ObservedData.evenly(data.size(), SAMPLE));
    // Few sources, since a geodesic on a mesh is slow.
    Points sources = sample.select(ObservedData.evenly(sample.size(), 3));
    List<Axis> factors = factors(manifold);
    List<DMatrixRMaj> ofFactors =
        factors.stream().map(axis -> axis.distance.apply(sources, sample)).toList();
    DMatrixRMaj whole =
        factors.size() == 1 ? ofFactors.get(0) : manifold.distances(sources, sample);
    List<Axis> axes = new ArrayList<>();
    Map<Integer, List<Double>> logLengths = new TreeMap<>();
    boolean isIsotropic = true;
    for (Parameter length : kernel.parameters()) {
      if (length.kind() != Parameter.Kind.LENGTH) {
        continue;
      }
      BiFunction<Points, Points, DMatrixRMaj> distance =
          (x, z) -> kernel.distances(length.name(), x, z);
      DMatrixRMaj own = distance.apply(sources, sample);
      // An anisotropic kernel's distances may be the manifold's at these parameters alone.
      boolean isSteady =
          Arrays.equals(own.data, reshaped(kernel).distances(length.name(), sources, sample).data);
      boolean isWhole = isSteady && Arrays.equals(own.data, whole.data);
      int[] covered =
          IntStream.range(0, factors.size())
              .filter(
                  factor ->
                      isWhole || (isSteady && Arrays.equals(own.data, ofFactors.get(factor).data)))
              .toArray();
      isIsotropic &= isWhole;
      for (int factor : covered) {
        logLengths
            .computeIfAbsent(factor, unused -> new ArrayList<>())
            .add(Math.log(length.value()));
      }
      if (covered.length == 0) {
        axes.add(
            new Axis(
                distance,
                Trilateration.of(distance, sample),
                trustsLengths ? length.value() : extent(own)));
      }
    }
    boolean hasOthers = !axes.isEmpty();
    for (int factor = 0; factor < factors.size(); factor++) {
      List<Double> logs = logLengths.getOrDefault(factor, List.of());
      if (!logs.isEmpty() || !hasOthers) {
        // The terms of a sum meet at the geometric mean of their lengths.
        double length =
            isIsotropic
                ? extent(whole)
                : logs.isEmpty() || !trustsLengths
                    ? extent(ofFactors.get(factor))
                    : Math.exp(logs.stream().mapToDouble(log -> log).average().orElseThrow());
        axes.add(new Axis(factors.get(factor).distance, factors.get(factor).embedding, length));
      }
    }
    return new Metric(axes, isIsotropic || !trustsLengths);
  }

  private static Kernel reshaped(Kernel kernel) {
    Kernel reshaped = kernel;
    for (Parameter shape : kernel.parameters()) {
      double value = shape.value() * (1.01 * shape.value() < shape.upper() ? 1.01 : 0.99);
      if (shape.kind() == Parameter.Kind.SHAPE && value > shape.lower()) {
        reshaped = reshaped.with(shape.name(), value);
      }
    }
    return reshaped;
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

  /** Whether the kernel has the same neighbours at all values of its parameters. */
  public boolean isFixed() {
    return isFixed;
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
